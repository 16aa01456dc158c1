"""Cost tables that price every cost point in the sources, for property tests."""
import functools
import random
import re

from harness import ROOT


@functools.cache
def cost_points():
    """From each key to the names of its arguments."""
    text = "".join(path.read_text() for folder in ("kernels", "plugins")
                   for path in sorted((ROOT / folder).rglob("*.[ch]")))
    for name, arguments in re.findall(r"#define (\w+) (\.arguments = .*)", text):
        text = text.replace(name, arguments)
    points = re.findall(r"tw_cost_point \w+ =\s*(\{[^;]*);", text)
    return {key: arguments
            for key, *arguments in (re.findall(r'"([^"]+)"', point) for point in points)}


def random_costs(seed, chance=1.0, most=8000):
    """A table of 1 ns a cycle, in which each point has this chance of costing something.

    A few large costs find a term that a bound lacks; among many small ones its slack would hide it.
    """
    rng = random.Random(seed)
    costs = {key: {"base": rng.randint(1, most)} | {name: rng.randint(1, max(1, most // 16))
                                                    for name in arguments}
             for key, arguments in cost_points().items() if rng.random() < chance}
    return {"name": "random", "clock": "1GHz", "word": 4, "costs": costs}
