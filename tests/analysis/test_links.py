"""Signals between cores and between runnables: their order, and when they need no protection."""
from harness import main
from systems import MULTICORE, AnalysisCase, ms, system, task


def link(writer, reader, require="flow", keys=None, **reader_keys):
    readers = [{"task": "r", **reader_keys}]
    return system(writer, reader, **(keys or {}), signals=[
        {"name": "x", "size": 16, "require": require, "writer": "w", "readers": readers}])


def across(offset=0, work=2, **keys):
    return link(task("w", 2, 3, period=10), task("r", 1, work, core=1, period=10, offset=offset),
                **keys)


class Order(AnalysisCase):
    def got(self):
        return self.rows("SELECT got FROM reads ORDER BY job")

    def slow_to_admit(self, ns):
        table = {"name": "slow", "clock": "1GHz", "word": 4, "costs": {"ports.admit": ns}}
        return str(self.write("cpu.json", table))

    def test_without_an_order_there_is_a_warning_and_the_read_fails(self):
        done = self.tickwise("run", self.scenario(across()), "--no-trace", status=1)
        self.assertIn("add `order: signal`, `delay: 1`, or an offset of at least 3 ms", done.stderr)
        self.assertIn("had not written that yet", done.stdout)
        self.assertEqual(self.analyze(across())["core_links"][0]["order"], "none")

    def test_a_signal_holds_the_reader_and_is_its_jitter(self):
        for protocol in ("chen-sr", "rate-transition", "shared"):
            tasks = across(order="signal", keys={"protocol": protocol})
            self.assertEqual(self.responses(tasks), [3, 5])
            self.assertEqual(self.got(), [1, 2])
            self.assertEqual(self.bounds(tasks), [3, 5])

    def test_a_signal_holds_only_the_jobs_that_need_a_new_instance(self):
        self.simulate(link(task("w", 2, 3, period=20), task("r", 1, 1, core=1, period=10),
                           order="signal"))
        self.assertEqual(self.rows("SELECT start_ns / 1e6 FROM jobs WHERE task = 'r' ORDER BY job"),
                         [3, 10, 23, 30])

    def test_equation_16_is_exact(self):
        found = self.analyze(across(offset=3))["core_links"]
        self.assertEqual([ms(found, f"{key}offset_ns")[0] for key in ("", "min_", "max_")],
                         [3, 3, 8])
        self.assertEqual(found[0]["order"], "offset")
        self.assertEqual(self.tickwise("check", self.scenario(across(offset=3))).stderr, "")
        self.assertEqual(self.analyze(across(offset=2.999999))["core_links"][0]["order"], "none")
        self.simulate(across(offset=2.999999), status=1)

    def test_an_offset_need_only_cover_the_runnable_that_writes(self):
        writer = {"name": "host", "priority": 2, "period": 10,
                  "runnables": [{"name": "w", "wcet": 1}, {"name": "rest", "wcet": 6}]}
        tasks = link(writer, task("r", 1, 2, core=1, period=10, offset=1))
        report = self.analyze(tasks)
        self.assertEqual(ms(report["core_links"], "min_offset_ns"), [1])
        self.assertFalse(report["signals"][0]["needs_protection"])
        self.assertEqual(self.tickwise("check", self.scenario(tasks), "--protocol", "shared").stderr,
                         "")

    def test_releases_of_one_instant_keep_their_order_when_the_writers_core_lags(self):
        for activation in ("alarms", "dispatcher"):
            tasks = across(delay=1, keys={"cpu": self.slow_to_admit(200_000), "activation": activation})
            tasks["tasks"] = [task(f"ahead{i}", 3 + i, 0.1, period=10) for i in range(6)
                              ] + tasks["tasks"]
            report = self.simulate(tasks, "--duration", "50ms")
            self.assertEqual(self.got(), [0, 1, 2, 3, 4])
            self.assertGreater(report["spin_ns"], 0)

    def test_a_signal_during_the_dispatcher_leaves_jitter_alone(self):
        keys = {"cpu": self.slow_to_admit(1_000_000), "activation": "dispatcher"}
        tasks = link(task("w", 2, 0.5, period=20), task("r", 1, 1, core=1, period=20),
                     keys=keys, order="signal")
        tasks["tasks"] = [task(f"late{i}", 3 + i, 1, core=1, period=20, jitter=8)
                          for i in range(3)] + tasks["tasks"]
        self.assertEqual(self.responses(tasks)[:3], [11, 10, 9])

    def test_a_signal_without_a_protocol_gets_one_for_its_cores(self):
        for tasks, protocol in [(link(task("w", 2, 1), task("r", 1, 1)), "dbp"),
                                (across(delay=1), "chen-sr"),
                                (across(require="consistency"), "chen")]:
            self.assertEqual(self.analyze(tasks)["signals"][0]["protocol"], protocol)
            self.simulate(tasks)

    def test_a_protocol_for_one_core_is_refused(self):
        self.refused(across(delay=1, keys={"protocol": "ctdbp"}), "one core only", "use chen-sr")


class Protection(AnalysisCase):
    def needs(self, tasks):
        """Also shows that the answer is right: a bare copy fails exactly if it is needed."""
        needed = self.analyze(tasks)["signals"][0]["needs_protection"]
        self.tickwise("check", self.scenario(tasks), "--protocol", "shared", "--runs", 20,
                      status=int(needed))
        return needed

    def test_equation_3_across_cores(self):
        def windows(offset):
            return link(task("w", 2, {"work": [0.1, 3]}, period=10),
                        task("r", 1, {"work": [0.1, 4]}, {"read": "x"}, core=1, period=10,
                             offset=offset))
        self.assertEqual([self.needs(windows(offset)) for offset in (1, 3, 6, 8)],
                         [True, False, False, True])

    def test_priorities_on_one_core(self):
        def late_read(work):
            return link(task("w", 2, 1, period=10), task("r", 1, work, {"read": "x"}, period=40))
        self.assertEqual([self.needs(late_read(work)) for work in (9, 10)], [False, True])


class Runnables(AnalysisCase):
    def test_each_runs_at_its_own_period_and_accesses_at_its_own_ends(self):
        report = self.simulate(MULTICORE / "runnables.yaml", "--duration", "40ms")
        self.assertEqual([signal["reads"] for signal in report["signals"]], [8 + 2, 2, 8])
        self.assertEqual(self.rows("""SELECT signal, time_ns / 1e6 FROM writes
                                      WHERE time_ns < 5e6 ORDER BY time_ns"""),
                         [("raw", 0.4), ("torque", 1.4)])
        self.assertEqual(self.rows("SELECT got FROM reads WHERE signal = 'torque' ORDER BY job"),
                         [1, 5])

    def test_retries_are_counted_and_bounded(self):
        report = self.simulate(MULTICORE / "lock-free.yaml")
        self.assertEqual(report["signals"][0]["retries"], 2)
        self.analyze(MULTICORE / "lock-free.yaml", status=0)


main()
