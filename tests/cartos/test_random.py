"""On random operations the kernel does what the model does, at the same times."""
from collections import Counter

from harness import Case, main
from model import Model
from programs import random_program
from random_system import random_system, seeds

PLAIN = ("block", "wake", "finish")
VALUED = ("send", "receive", "token-start", "token-finish", "token-abort")


def is_stuck(model):
    return any(task.state in ("waiting", "paused") for task in model.tasks)


class Random(Case):
    def compare(self, program, seen):
        model = Model(program).run()
        report = self.simulate(program, status=(0, 1))
        events = self.rows("SELECT kind, time_ns, task, object, value FROM events ORDER BY id")
        events += self.rows("SELECT 'finish', finish_ns, task FROM jobs WHERE finish_ns IS NOT NULL")
        for kind in PLAIN + VALUED:
            rows = [row[1:3] if kind in PLAIN else row[1:] for row in events if row[0] == kind]
            order = sorted if kind == "finish" else list
            self.assertEqual(order(rows), order(model.log[kind]), kind)
            seen[kind] += len(rows)
        levels = dict(self.rows("SELECT object, level FROM levels ORDER BY id"))
        for (name, verb), pool in model.pools.items():
            units = pool.loose + sum(request.has for request in pool.line)
            self.assertEqual(levels.get(name, 0), units if verb == "wait" else len(model.bytes[name]))
        self.assertEqual(report["violations"].get("kernel-error", 0), model.errors)
        if not model.errors:
            self.assertEqual(set(report["violations"]), {"deadlock"} if is_stuck(model) else set())
        seen["error" if model.errors else "stuck" if is_stuck(model) else "ends"] += 1

    def test_the_kernel_agrees_with_the_model(self):
        seen = Counter()
        for seed in seeds(120):
            with self.subTest(seed=seed):
                self.compare(random_program(seed, careless=seed % 3 == 0), seen)
        for outcome in PLAIN + VALUED + ("error", "stuck", "ends"):
            self.assertGreater(seen[outcome], 0, outcome)

    def test_no_deadlock_is_seen_in_the_middle_of_a_program_that_ends(self):
        cuts = 0
        for seed in seeds(40):
            program = random_program(seed)
            model = Model(program).run()
            end = model.log["finish"][-1][0] if not is_stuck(model) else 0
            for duration in range(1, end, end // 8 + 1):
                with self.subTest(seed=seed, duration=duration):
                    self.tickwise("run", self.scenario(program | {"duration": duration}), "--no-trace")
                    cuts += 1
        self.assertGreater(cuts, 0)

    def test_the_monitors_are_content_when_ticks_fall_into_services(self):
        points = ["take", "give", "list", "unlist", "serve", "find_token", "enqueue", "dequeue",
                  "schedule", "switch", "interrupt", "release", "activate_task", "terminate_task"]
        self.write("cpu.yaml", {"name": "slow", "clock": "1GHz", "word": 4,
                                "costs": {f"cartos.{point}": 1 for point in points}})
        for seed in seeds(30):
            with self.subTest(seed=seed):
                program = random_program(seed) | {"cpu": "cpu.yaml", "tick": 7, "duration": 9000}
                report = self.simulate(program, status=(0, 1))
                stuck = self.rows("SELECT job FROM jobs WHERE finish_ns IS NULL")
                self.assertEqual(set(report["violations"]), {"deadlock"} if stuck else set())


class Signals(Case):
    def test_protocols_keep_their_promises(self):
        reads = Counter()
        for seed in seeds(10):
            for protocol in ("dbp", "ltdbp", "ctdbp", "tccp", "msrp"):
                system = random_system(seed, load=(0.1, 0.4), sporadic=0.3, offsets=0.5, runnables=0.3,
                                       require="consistency" if protocol == "msrp" else "flow",
                                       kernel="cartos", tick="50us", protocol=protocol,
                                       duration="200ms", execution="random")
                for signal in system["signals"]:
                    for reader in signal["readers"]:
                        reader["delay"] = 1  # round robin does not put a writer before its reader
                report = self.json("run", self.scenario(system), "--no-trace", status=(0, 1))
                late = any(task["misses"] for task in report["tasks"])
                with self.subTest(seed=seed, protocol=protocol):
                    self.assertTrue(late or report["verdict"] == "pass", report["violations"])
                reads[protocol] += 0 if late else report["reads"]
        self.assertGreater(min(reads.values()), 0)

    def test_a_message_from_another_ecu_does_not_end_a_turn(self):
        self.simulate("""
            unit: us
            duration: 20ms
            ecus: [{name: far}, {name: near, kernel: cartos}]
            network: {links: [{name: bus, bandwidth: 1Mbps, latency: 50, ecus: [far, near]}]}
            tasks:
              - {name: writer, ecu: far, period: 10ms, wcet: 200}
              - {name: reader, ecu: near, period: 10ms, wcet: 900}
              - {name: busy, ecu: near, period: 10ms, wcet: 900}
            signals: [{name: x, writer: writer, readers: [{task: reader, delay: 1}]}]""")
        self.assertEqual(self.rows("SELECT time_ns, got FROM reads"), [(900_000, 0), (10_900_000, 1)])


main()
