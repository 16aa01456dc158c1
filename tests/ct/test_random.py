"""On random programs the kernel does what the model does, message by message."""
from collections import Counter

from harness import Case, main
from model import Model
from programs import random_program
from random_system import random_system, seeds

MESSAGES = """SELECT time_ns, kind, task, object, value FROM events
              WHERE kind IN ('send', 'receive', 'overwrite') ORDER BY id"""


class Random(Case):
    def test_the_kernel_agrees_with_the_model(self):
        seen = Counter()
        for seed in seeds(300):
            with self.subTest(seed=seed):
                program = random_program(seed)
                model = Model(program).run()
                stuck = len(model.finished) < len(program["tasks"])
                report = self.simulate(program, status=int(stuck))
                self.assertEqual(self.rows(MESSAGES), model.log)
                self.assertEqual(dict(self.rows("SELECT task, finish_ns FROM jobs WHERE finish_ns "
                                                "IS NOT NULL")), model.finished)
                self.assertEqual(set(report["violations"]), {"deadlock"} if stuck else set())
                seen.update([entry[1] for entry in model.log] + ["stuck" if stuck else "ends"])
        for outcome in ("send", "receive", "overwrite", "stuck", "ends"):
            self.assertGreater(seen[outcome], 0, outcome)

    def test_no_deadlock_is_seen_in_the_middle_of_a_program_that_ends(self):
        cuts = 0
        for seed in seeds(100):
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
        for seed in seeds(100):
            with self.subTest(seed=seed):
                program = random_program(seed) | {"cpu": "cpu.yaml"}
                report = self.json("run", self.scenario(program), "--no-trace", status=(0, 1))
                stuck = report["jobs"] < len(program["tasks"])
                self.assertEqual(set(report["violations"]), {"deadlock"} if stuck else set())


class Systems(Case):
    def test_plain_work_is_scheduled_as_by_osek_without_preemption(self):
        for seed in seeds(25):
            with self.subTest(seed=seed):
                system = random_system(seed, signals=(0, 0), sporadic=0.3, offsets=0.5,
                                       equal_priorities=True, duration="100ms", execution="random")
                jobs = []
                for change in ("kernel=ct", "tasks.*.preemptible=false"):
                    self.simulate(system, "--set", change, status=(0, 1))
                    jobs.append(self.rows("SELECT task, job, start_ns, finish_ns FROM jobs"))
                self.assertEqual(*jobs)

    def test_protocols_keep_their_promises(self):
        reads = Counter()
        for seed in seeds(20):
            for protocol in ("dbp", "ltdbp", "ctdbp", "tccp", "overwriting"):
                system = random_system(seed, load=(0.1, 0.4), sporadic=0.3, offsets=0.5, runnables=0.3,
                                       require="consistency" if protocol == "overwriting" else "flow",
                                       kernel="ct", protocol=protocol, duration="200ms",
                                       execution="random")
                report = self.json("run", self.scenario(system), "--no-trace", status=(0, 1))
                late = any(task["misses"] for task in report["tasks"])
                with self.subTest(seed=seed, protocol=protocol):
                    self.assertTrue(late or report["verdict"] == "pass", report["violations"])
                reads[protocol] += 0 if late else report["reads"]
        self.assertGreater(min(reads.values()), 0)


main()
