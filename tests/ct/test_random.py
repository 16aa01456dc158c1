"""On random programs the kernel does what the model does, message by message."""
import os
from collections import Counter

from harness import Case, main
from model import Model
from programs import random_program

SEEDS = int(os.environ.get("CT_SEEDS", 300))
MESSAGES = """SELECT time_ns, kind, task, object, value FROM events
              WHERE kind IN ('send', 'receive', 'overwrite') ORDER BY id"""


class Random(Case):
    def test_the_kernel_agrees_with_the_model(self):
        seen = Counter()
        for seed in range(SEEDS):
            with self.subTest(seed=seed):
                program = random_program(seed)
                model = Model(program).run()
                stuck = len(model.finished) < len(program["tasks"])
                report = self.simulate(program, status=int(stuck))
                self.assertEqual(self.rows(MESSAGES), model.log)
                self.assertEqual(dict(self.rows("SELECT task, finish_ns FROM jobs WHERE finish_ns "
                                                "IS NOT NULL")), model.finished)
                self.assertEqual({kind for kind, count in report["violations"].items() if count},
                                 {"deadlock"} if stuck else set())
                seen.update([entry[1] for entry in model.log] + ["stuck" if stuck else "ends"])
        for outcome in ("send", "receive", "overwrite", "stuck", "ends"):
            self.assertGreater(seen[outcome], 0, outcome)

    def test_no_deadlock_is_seen_in_the_middle_of_a_program_that_ends(self):
        cuts = 0
        for seed in range(SEEDS // 3):
            program = random_program(seed)
            model = Model(program).run()
            if len(model.finished) < len(program["tasks"]):
                continue
            for duration in range(1, model.now, model.now // 8 + 1):
                with self.subTest(seed=seed, duration=duration):
                    self.tickwise("run", self.scenario(program | {"duration": duration}), "--no-trace")
                    cuts += 1
        self.assertGreater(cuts, 0)

    def test_the_monitors_are_content_when_every_point_has_a_cost(self):
        points = ["atomic", "send", "receive", "copy", "switch", "interrupt", "enqueue", "dequeue",
                  "pick", "guard", "fork", "end", "sync", "set_alarm", "wait_list"]
        self.write("cpu.yaml", {"name": "slow", "clock": "1GHz", "word": 4,
                                "costs": {f"ct.{point}": 1 for point in points}})
        for seed in range(SEEDS // 3):
            with self.subTest(seed=seed):
                program = random_program(seed) | {"cpu": "cpu.yaml"}
                report = self.json("run", self.scenario(program), "--no-trace", status=(0, 1))
                stuck = report["jobs"] < len(program["tasks"])
                self.assertEqual({kind for kind, count in report["violations"].items() if count},
                                 {"deadlock"} if stuck else set())


main()
