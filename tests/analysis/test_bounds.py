"""Bounds whose values are known: from the papers, by hand, or from a run that reaches them."""
from harness import main
from systems import MULTICORE, AnalysisCase, ms, section, system, task

CLASSIC = ("--bounds", "classic")


class OneCore(AnalysisCase):
    def test_a_later_job_of_the_busy_period_is_the_worst(self):
        pair = system(task("a", 2, 26, period=70), task("b", 1, 62, deadline=200))
        self.assertEqual(self.bounds(pair), [26, 118])
        self.assertEqual(self.responses(pair), [26, 118])
        self.assertEqual(self.bounds(pair, *CLASSIC), [26, 114])

    def test_a_full_core_is_schedulable_and_one_cycle_more_is_not(self):
        full = system(task("a", 2, 5, period=10), task("b", 1, 10, period=20))
        self.assertEqual(ms(self.analyze(full, status=0)["tasks"], "response_ns"), [5, 20])
        report = self.analyze(full, "--set", "tasks.b.body.0.work=10.000001", status=1)
        self.assertEqual(ms(report["tasks"], "response_ns"), [5, None])
        self.assertIs(report["schedulable"], False)

    def test_a_job_that_outlives_its_activations_is_not_schedulable(self):
        slow = system(task("a", 2, 26, period=70), task("b", 1, 62, deadline=200, activations=1))
        self.assertIn("may lose activations",
                      self.tickwise("analyze", self.scenario(slow), status=1).stdout)

    def test_equals_wait_for_each_other_once(self):
        equals = system(task("a", 1, 1, period=4, deadline=8), task("b", 1, 6, period=20))
        self.assertEqual(self.bounds(equals), [7, 7])

    def test_a_ceiling_blocks_only_up_to_its_level(self):
        report = self.analyze(system(task("top", 3, 1), task("user", 2, section("R", 1)),
                                     task("low", 1, section("R", 4)), locks={"R": "srp"}))
        self.assertEqual(ms(report["tasks"], "local_blocking_ns"), [0, 4, 0])
        self.assertEqual(ms(report["tasks"], "response_ns"), [1, 6, 6])

    def test_a_task_that_is_not_preemptible_blocks_and_is_not_disturbed(self):
        pair = system(task("a", 2, 1, period=5, deadline=10), task("b", 1, 7, preemptible=False))
        self.assertEqual(self.bounds(pair), [8, 8])

    def test_jitter_adds_to_a_response_and_bunches_jobs(self):
        pair = system(task("a", 2, 2, period=10, jitter=4), task("b", 1, 5))
        self.assertEqual(self.bounds(pair), [6, 9])
        self.assertEqual(self.bounds(pair, *CLASSIC), [6, 9])
        self.assertEqual(self.responses(pair)[0], 6)

    def test_a_tick_delays_only_releases_that_fall_between_two(self):
        pair = system(task("a", 2, 1, period=10), task("b", 1, 1, period=15), tick=2)
        self.assertEqual(self.bounds(pair), [1, 3])

    def test_a_runnable_interferes_only_at_its_own_period(self):
        runnables = [{"name": "fast", "wcet": 1}, {"name": "slow", "period": 40, "wcet": 3}]
        pair = system({"name": "a", "priority": 2, "period": 5, "runnables": runnables},
                      task("b", 1, 9, period=40))
        report = self.analyze(pair)
        self.assertEqual(ms(report["runnables"], "response_ns"), [1, 4])
        self.assertEqual(ms(report["tasks"], "response_ns"), [4, 15])
        self.assertEqual(self.responses(pair), [4, 15])

    def test_costs_are_in_the_default_bound_and_not_in_the_classic_one(self):
        pair = system(task("a", 2, 1, period=10), task("b", 1, 12, period=40), cpu="pic18f452")
        self.assertEqual(self.bounds(pair, *CLASSIC), [1, 14])
        for seen, bound in zip(self.responses(pair), self.bounds(pair)):
            self.assertLessEqual(seen, bound)
            self.assertLess(bound, seen + 0.25)
        self.assertGreater(self.responses(pair)[1], 14)


class TableOne(AnalysisCase):
    def columns(self, name, *arguments):
        tasks = self.analyze(MULTICORE / f"table-1-{name}.yaml", *arguments)["tasks"]
        return [ms(tasks, f"{key}_ns") for key in ("local_blocking", "remote_blocking", "response")]

    def test_wait_free(self):
        for style in ("sound", "classic"):
            self.assertEqual(self.columns("wait-free", "--bounds", style)[2],
                             [2.5, 2.5, 4, 4, 8.2, 8.2])
        report = self.analyze(MULTICORE / "table-1-wait-free.yaml", status=0)
        self.assertEqual([signal["bytes"] for signal in report["signals"]], [96, 80])
        self.assertEqual(report["memory"]["buffer_bytes"], 176)

    def test_msrp_converges_beyond_the_printed_figure(self):
        self.assertEqual(self.columns("msrp", *CLASSIC), [
            [0.5, 0.5, 0.5, 0.5, 0, 0], [1, 1, 1, 1, 0, 0], [4.5, 4.5, 9.5, 9.5, 18.2, 18.2]])

    def test_only_the_larger_blocking_term_of_equation_14_occurs(self):
        self.assertEqual(self.columns("msrp")[2][:4], [4, 4, 9, 9])

    def test_mpcp_by_the_printed_equations(self):
        self.assertEqual(self.columns("mpcp", *CLASSIC), [
            [2, 2, 1, 1, 0, 0], [0.5, 1, 1.5, 4.5, 7.5, 9], [5, 5.5, 9, 17, 32.7, 34.2]])

    def test_remote_blocking_has_a_bound_behind_a_task_that_has_none(self):
        _, remote, responses = self.columns("mpcp")
        self.assertIsNone(responses[4])
        self.assertNotIn(None, remote)

    def test_a_signal_under_a_lock_is_bounded_as_that_lock(self):
        for lock in ("msrp", "mpcp"):
            self.assertEqual(self.columns("wait-free", "--protocol", lock), self.columns(lock))


class Locks(AnalysisCase):
    def test_a_run_exceeds_equation_9(self):
        """`sleeper` is preempted before it suspends, so it comes later than its blocking alone."""
        tasks = system(task("top", 4, 4, period=10),
                       task("sleeper", 3, section("G", 1), 2, period=22),
                       task("victim", 2, 4, offset=10),
                       task("far", 1, section("G", 6.1), offset=3.9, core=1),
                       locks={"G": "mpcp"}, duration=100)
        self.assertEqual(self.bounds(tasks, *CLASSIC)[2], 15)
        self.assertEqual(self.responses(tasks)[2], 18)
        self.assertEqual(self.bounds(tasks)[2], 18)

    def test_a_spin_waits_for_one_section_of_each_other_core_on_that_resource(self):
        report = self.analyze(system(
            task("a", 5, section("R", 1)), task("b", 4, section("R", 2), core=1),
            task("c", 3, section("R", 3), section("Q", 9), core=1),
            task("d", 2, section("R", 4), section("Q", 1), core=2),
            locks={"R": "msrp", "Q": "msrp"}))
        self.assertEqual(ms(report["tasks"], "remote_blocking_ns")[0], 3 + 4)

    def test_a_rare_remote_section_does_not_delay_every_request(self):
        tasks = system(task("busy", 3, section("R", 1), period=5), task("low", 2, 30),
                       task("rare", 1, section("R", 3), core=1), locks={"R": "msrp"})
        self.assertEqual(self.bounds(tasks, *CLASSIC)[1], 150)
        self.assertEqual(self.bounds(tasks), [4, 42, 4])

    def test_a_queue_by_arrival_holds_each_other_task_once(self):
        report = self.analyze(system(
            task("a", 1, section("R", 1)), task("b", 2, section("R", 2), core=1, period=20),
            task("c", 3, section("R", 3), core=2, period=20), locks={"R": "fmlp long"}))
        self.assertEqual(ms(report["tasks"], "remote_blocking_ns"), [5, 4, 3])


main()
