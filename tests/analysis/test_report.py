"""What `analyze` says of memory and of input without times, and how it says it."""
from harness import main
from pictures import texts
from systems import MULTICORE, AnalysisCase, section, system, task


class Memory(AnalysisCase):
    def test_table_8(self):
        """NT = 3, SysNOP = 1, SysNIP = 2, LCMR = 4 and TSize = 4 + 2 + 1."""
        tasks = system(task("w", 3, 1, period=10), task("a", 2, 1, period=20),
                       task("b", 1, 1, period=40),
                       signals=[{"name": "x", "size": 8, "writer": "w", "readers": ["a", "b"]}])
        dispatcher = 2 * 4 + 7 + 1
        for protocol, fixed, per_buffer in [("ltdbp", 6 * (3 + 1 + 2), 1),
                                            ("ctdbp", 7 * 3 + 6 + 5 * 2, 1),
                                            ("tccp", 5 * 3 + 4 + 3 * 2, 0)]:
            report = self.analyze(tasks, "--protocol", protocol)
            buffers = report["signals"][0]["buffers"]
            chars = fixed + per_buffer * buffers + dispatcher
            self.assertEqual(report["memory"]["paper"],
                             {"protocol": protocol, "chars": chars, "messages": buffers + 1,
                              "bytes": chars + 8 * (buffers + 1)})
        self.assertIsNone(self.analyze(tasks, "--protocol", "dbp")["memory"]["paper"])

    def test_each_mechanism(self):
        def parts(protocol):
            memory = self.analyze(MULTICORE / "table-1-wait-free.yaml", "--protocol", protocol)
            return [memory["memory"][f"{key}_bytes"] for key in ("buffer", "control", "lock", "ram")]
        self.assertEqual(parts("chen"), [176, 64, 0, 240])
        self.assertEqual(parts("msrp"), [48, 0, 16, 64])
        self.assertEqual(parts("mpcp"), [48, 0, 48, 96])
        self.assertEqual(parts("shared"), [48, 0, 0, 48])

    def test_stacks_are_shared_unless_a_task_can_suspend(self):
        def stacks(protocol):
            memory = self.analyze(system(
                task("top", 3, 1, stack=100), task("a", 2, section("R", 1), stack=200),
                task("b", 2, section("R", 1), stack=300),
                task("low", 1, 1, stack=350, preemptible=False),
                task("far", 1, section("R", 1), core=1, stack=50), locks={"R": protocol}))["memory"]
            return memory["stacks"], memory["stack_bytes"], memory["unshared_stack_bytes"]
        self.assertEqual(stacks("msrp"), (2, 100 + 300 + 50, 1000))
        self.assertEqual(stacks("mpcp"), (4, 350 + 200 + 300 + 50, 1000))


class Command(AnalysisCase):
    def test_an_oil_file_lists_its_tasks_without_a_verdict(self):
        self.write("common/os.oil", "OS os { STATUS = EXTENDED; };")
        oil = self.write("app.oil", """
            CPU chip {
              #include <os.oil>
              TASK fast { PRIORITY = 2; SCHEDULE = FULL; ACTIVATION = 1; AUTOSTART = FALSE; };
              TASK slow { PRIORITY = 1; SCHEDULE = NON; ACTIVATION = 1; AUTOSTART = FALSE; };
            };""")
        report = self.analyze(oil, "-I", "common", status=0)
        self.assertIsNone(report["schedulable"])
        self.assertEqual([(t["name"], t["response_ns"], t["schedulable"]) for t in report["tasks"]],
                         [("fast", None, None), ("slow", None, None)])
        self.assertIn("No verdict", self.tickwise("analyze", oil, "-I", "common").stdout)

    def test_classic_bounds_are_labelled(self):
        scenario = MULTICORE / "table-1-wait-free.yaml"
        self.assertNotIn("Classic", self.tickwise("analyze", scenario).stdout)
        self.assertIn("a run can exceed them",
                      self.tickwise("analyze", scenario, "--bounds", "classic").stdout)
        self.refused(scenario, "classic", command="analyze", arguments=("--bounds", "clasic"))

    def test_the_chart_of_table_1_shows_spinning_and_remote_blocking(self):
        self.tickwise("compare", MULTICORE / "table-1-wait-free.yaml", "--protocols",
                      "mpcp,msrp,chen", "-o", "chart.svg")
        self.assertLessEqual({"spinning", "remote blocking (ms, analysed)", "may miss a deadline"},
                             set(texts(self.folder / "chart.svg")))

    def test_quiet_leaves_the_status(self):
        done = self.tickwise("analyze", MULTICORE / "table-1-mpcp.yaml", "--quiet", status=1)
        self.assertEqual(done.stdout, "")

    def test_a_busy_period_too_long_to_search_still_gets_a_bound(self):
        periods = (1_000_003, 1_000_033, 1_000_037)
        tasks = system(*(task(f"t{i}", 3 - i, period // 3, period=period, deadline=10 * period)
                         for i, period in enumerate(periods)), unit="ns", duration="1s")
        for seen, bound in zip(self.responses(tasks), self.bounds(tasks)):
            self.assertLessEqual(seen, bound)


main()
