"""The kernel ends every job when a plain reading of the rules does."""
import random

from harness import Case, main
from random_system import seeds
from reference import System
from systems import served_system


def with_fixed_parameters(system, rng):
    """Budgets are tight, so that many sections meet their end. No two jobs share a deadline, since
    the reference does not keep the order in which they became ready."""
    for server, priority in zip(system["servers"], rng.sample(range(9), 9)):
        server |= {"priority": priority, "budget": rng.randint(10, 14)}
    for index, (task, priority) in enumerate(zip(system["tasks"], rng.sample(range(99), 99))):
        period = rng.randint(2, 8) * 13
        task |= {"priority": priority, "period": period, "offset": rng.randrange(3) * 13 + index,
                 "deadline": rng.randint(2, 16) * 13, "activations": 100}
    return system


class Reference(Case):
    def test_random_systems(self):
        seen = set()
        for seed in seeds(100):
            with self.subTest(seed=seed):
                system = with_fixed_parameters(served_system(seed, irregular=0, duration=600),
                                               random.Random(seed))
                report = self.simulate(system, status=(0, 1))
                self.assertLessEqual(set(report["violations"]), {"deadline"})
                finishes = [self.rows("SELECT finish_ns / 1000 FROM jobs WHERE task = ? AND "
                                      "finish_ns NOT NULL ORDER BY job", task["name"])
                            for task in system["tasks"]]
                self.assertEqual(finishes, System(system).play(600))
                seen |= set(self.rows("SELECT DISTINCT kind FROM spans"))
        self.assertLessEqual({"overrun", "self-blocked", "blocked"}, seen)


main()
