"""Seeded systems for the ATmega1280. Between them they pass each single-core cost point, with many
values of its arguments. Times are in microseconds."""
import random
import sys
from collections.abc import Callable
from operator import itemgetter
from typing import Any

from avr_chip import ROOT, Scenario

sys.path.insert(0, str(ROOT / "tests" / "support"))
import random_system as shared  # noqa: E402

random_system: Callable[..., Scenario] = shared.random_system

# What each protocol asks of a system.
PROTOCOLS: dict[str, dict[str, Any]] = {
    "dbp": {"longest_delay": 3, "long_deadlines": 0.3},
    "ltdbp": {},
    "ctdbp": {},
    "ctdbp-suspend": {},
    "tccp": {},
    "chen-sr": {"longest_delay": 2},
    "double-buffer": {"readers": 1, "signals": (1, 1), "longest_delay": 0, "jitter": 0,
                      "runnables": 0, "non_preemptible": 0, "equal_priorities": False},
    "rate-transition": {"periods": shared.HARMONIC_PERIODS, "sporadic": 0, "offsets": 0, "jitter": 0,
                        "runnables": 0},
    "chen": {"require": "consistency"},
    "nbw": {"require": "consistency"},
    "shared": {"require": "consistency"},
    "msrp": {"require": "consistency"},
}


def sometimes(rng: random.Random, chance: float, value: Any, otherwise: Any = 0) -> Any:
    return value if rng.random() < chance else otherwise


def with_signals(seed: int, rng: random.Random, **options: Any) -> Scenario:
    """Periodic and sporadic tasks, with the protocol whose turn it is."""
    protocol = list(PROTOCOLS)[seed % len(PROTOCOLS)]
    features = {name: sometimes(rng, 0.25, 0.4) for name in ("sporadic", "jitter", "runnables")}
    usual = {"tasks": (2, 8), "load": (0.15, 0.5), "scale": rng.choice((2, 2, 3)),
             "offsets": sometimes(rng, 0.5, 0.5)}
    system = random_system(seed, protocol=protocol, execution="wcet",
                                     **usual | features | options | PROTOCOLS[protocol])
    return system | {"duration": system["duration"] // 2}


def work(rng: random.Random) -> Scenario:
    return {"work": rng.randint(200, 1200)}


def add_sections(system: Scenario, rng: random.Random, **keys: Any) -> None:
    """Two resources, which some tasks nest."""
    system["resources"] = [{"name": name} | keys for name in ("outer", "inner")]
    for task in [task for task in system["tasks"] if "body" in task][:3]:
        section = [{"lock": "inner"}, work(rng), {"unlock": "inner"}]
        if rng.random() < 0.5:
            section = [{"lock": "outer"}, *section, {"unlock": "outer"}]
        task["body"] += section


def osek(seed: int, rng: random.Random) -> Scenario:
    system = with_signals(seed, rng, equal_priorities=rng.random() < 0.2,
                          non_preemptible=sometimes(rng, 0.2, 0.3))
    if rng.random() < 0.3:
        protocol, length = rng.choice((("srp", "short"), ("fmlp", "short"), ("fmlp", "long")))
        add_sections(system, rng, protocol=protocol, length=length)
    if not any(task.get("offset") for task in system["tasks"]):
        system["activation"] = sometimes(rng, 0.6, "dispatcher", "alarms")
    return system | {"tick": sometimes(rng, 0.2, 2000, "none")}


def add_servers(system: Scenario, rng: random.Random) -> None:
    count = rng.randint(2, 3)
    system["servers"] = []
    for index in range(count):
        period = rng.choice((8000, 12000, 16000))
        system["servers"].append({
            "name": f"S{index}", "period": period, "budget": int(period * 0.8 / count),
            "kind": rng.choice(("idling", "deferrable", "polling")),
            "scheduler": rng.choice(("fp", "edf")),
            "protocol": rng.choice(("hsrp", "hsrp-payback", "sirap"))})
    for index, task in enumerate(system["tasks"]):
        task.update(server=f"S{index % count}", activations=3)


def add_semaphore(system: Scenario, rng: random.Random) -> None:
    """The task that signals is at least as frequent as the one that waits."""
    periodic = [task for task in system["tasks"] if "period" in task and "body" in task]
    if len(periodic) >= 2:
        giver, taker = sorted(rng.sample(periodic, 2), key=itemgetter("period"))
        system["semaphores"] = [{"name": "units"}]
        giver["body"].append({"signal": "units"})
        taker["body"].insert(0, {"wait": "units"})


def hsf(seed: int, rng: random.Random) -> Scenario:
    if seed % 5 < 2:
        system = with_signals(seed, rng, scheduler=("fp", "edf")[seed % 5], scale=3)
        if system["scheduler"] == "fp":
            add_sections(system, rng, protocol=("srp", "priority-calling")[seed % 2])
    else:
        system = random_system(seed, tasks=(3, 6), load=(0.15, 0.3), scale=4, signals=(0, 0),
                               execution="wcet", duration=240_000,
                               offsets=0.3, sporadic=sometimes(rng, 0.3, 0.3))
        add_servers(system, rng)
        if rng.random() < 0.7:
            add_sections(system, rng)
    if "signals" not in system and rng.random() < 0.3:
        add_semaphore(system, rng)
    return system | {"tick": sometimes(rng, 0.2, 4000, "none")}


def channel(rng: random.Random, name: str, **keys: Any) -> Scenario:
    return {"name": name, "size": rng.choice((1, 4, 12))} | keys


# Gives the bodies of some tasks of one period, and adds what they share.
Pattern = Callable[[Scenario, random.Random], list[list[Any]]]


def add_patterns(system: Scenario, rng: random.Random, patterns: tuple[Pattern, ...]) -> list[Scenario]:
    """Adds two of them, and gives their tasks."""
    tasks = []
    for pattern in rng.sample(patterns, 2):
        period = rng.choice((24_000, 40_000, 48_000))
        tasks += [{"name": f"{pattern.__name__}{index}", "period": period, "body": body}
                  for index, body in enumerate(pattern(system, rng))]
    system["tasks"] += tasks
    return tasks


def pipeline(system: Scenario, rng: random.Random) -> list[list[Any]]:
    kinds: list[Scenario] = [{}, {}, {"capacity": 2}, {"overwrite": True}]
    kind = rng.choice(kinds)
    system["channels"].append(channel(rng, "pipe", **kind))
    times = 1 if "overwrite" in kind else rng.randint(1, 3)
    return [[work(rng), {"repeat": times, "do": [{"send": "pipe"}]}],
            [{"repeat": times, "do": [{"receive": "pipe"}, work(rng)]}]]


def shared_end(system: Scenario, rng: random.Random) -> list[list[Any]]:
    system["channels"].append(channel(rng, "log", ends="any-to-one"))
    return [[work(rng), {"send": "log"}], [work(rng), {"send": "log"}],
            [{"sleep": rng.randint(1000, 4000)}, {"receive": "log"}, {"receive": "log"}]]


def server(system: Scenario, rng: random.Random) -> list[list[Any]]:
    clients = [f"client{index}" for index in range(rng.randint(1, 3))]
    system["channels"] += [channel(rng, name) for name in clients]
    guards: list[Scenario] = [{"receive": name} for name in clients]
    if rng.random() < 0.5:
        guards[0] |= {"when": "served >= 0", "do": [{"increment": "served"}]}
    choice = {"alt": guards + sometimes(rng, 0.4, [{"timeout": 30_000}], []),
              "mode": rng.choice(("prialt", "fair", "preference"))}
    return [[{"repeat": len(clients), "do": [choice, work(rng)]}],
            *([work(rng), {"send": name}] for name in clients)]


def fork(_: Scenario, rng: random.Random) -> list[list[Any]]:
    branches = [[work(rng), *sometimes(rng, 0.3, ["yield"], [])] for _ in range(rng.randint(2, 3))]
    return [[{rng.choice(("par", "pripar")): branches}, {"atomic": [work(rng)]}]]


def barrier(system: Scenario, rng: random.Random) -> list[list[Any]]:
    system["barriers"] = ["meeting"]
    return [[work(rng), {"sync": "meeting"}, work(rng)] for _ in range(rng.randint(2, 3))]


def ct(seed: int, rng: random.Random) -> Scenario:
    system = with_signals(seed, rng, tasks=(2, 3), load=(0.05, 0.2), scale=4)
    system["channels"] = []
    for task in add_patterns(system, rng, (pipeline, shared_end, server, fork, barrier)):
        task.update(counters=["served"], priority=rng.randint(0, 4))
    names = [task["name"] for task in sorted(system["tasks"], key=lambda task: -int(task.pop("priority")))]
    half = len(names) // 2
    nests = ({"pripar": names}, {"pripar": [{"par": names[:half]}, {"par": names[half:]}]},
             {"par": [{"pripar": names[:half]}, {"pripar": names[half:]}]})
    return system | {"construct": rng.choice(nests), "comparison": rng.choice(("occam", "component"))}


def mutex(system: Scenario, rng: random.Random) -> list[list[Any]]:
    system["semaphores"].append({"name": "units", "initial": 3})
    return [[{"wait": "units", "units": units}, {"work": rng.randint(500, 3000)},
             {"signal": "units", "units": units}] for units in rng.choices((1, 2, 3), k=3)]


def byte_queue(system: Scenario, rng: random.Random) -> list[list[Any]]:
    size, times = rng.randint(1, 12), rng.randint(1, 3)
    system["queues"].append({"name": "line", "capacity": rng.randint(size, 2 * size)})
    return [[{"repeat": times, "do": [work(rng), {verb: "line", "bytes": size}]}]
            for verb in ("enqueue", "dequeue")]


def tokens(system: Scenario, rng: random.Random) -> list[list[Any]]:
    size = rng.randint(1, 8)
    system["semaphores"].append({"name": "bus", "initial": 1})
    system["queues"].append({"name": "mail", "capacity": 3 * size})
    poll = [{"start_wait": "bus", "token": "turn"},
            {"continue": "turn", "then": [{"finish": "turn"}, work(rng), {"signal": "bus"}],
             "timeout": rng.choice((100, 2000)), "else": [{"abort": "turn"}]}]
    post, fetch = ([{f"start_{verb}": "mail", "token": verb, "bytes": size},
                    {"continue": verb, "then": [{"finish": verb}]}, work(rng)]
                   for verb in ("enqueue", "dequeue"))
    return [[{"repeat": 2, "do": [*poll, *post]}], [*fetch, *poll],
            [{"wait": "bus"}, {"work": rng.randint(1000, 4000)}, {"signal": "bus"}]]


def helper(system: Scenario, rng: random.Random) -> list[list[Any]]:
    system["tasks"].append({"name": "aide", "autostart": False,
                            "body": [{"work": 5000}, {"resume_task": "helper0"}]})
    return [[{"activate_task": "aide"}, "wait_task", work(rng), *sometimes(rng, 0.5, ["terminate_task"], [])]]


def cartos(seed: int, rng: random.Random) -> Scenario:
    system = with_signals(seed, rng, tasks=(2, 3), load=(0.05, 0.2), scale=6)
    for task in system["tasks"]:
        del task["priority"]
    system |= {"semaphores": [], "queues": [], "tick": rng.choice((2000, 4000, "none"))}
    add_patterns(system, rng, (mutex, byte_queue, tokens, helper))
    return system


# For each kernel: its maker, and how many systems the fit takes.
MAKERS: dict[str, tuple[Callable[[int, random.Random], Scenario], int]] = {
    "osek": (osek, 60),
    "hsf": (hsf, 32),
    "cartos": (cartos, 24),
    "ct": (ct, 24),
}


def system_of(kernel: str, seed: int) -> Scenario:
    """It may be one that Tickwise refuses, such as a protocol outside its limits."""
    return MAKERS[kernel][0](seed, random.Random(f"{kernel} {seed}")) | {"kernel": kernel}


def seeds_for_fit(kernel: str) -> range:
    return range(MAKERS[kernel][1])


def seeds_held_out() -> range:
    return range(10_000, 20_000)
