"""What MSRP, MPCP and FMLP do in a run, and the nesting that they refuse."""
from harness import main
from systems import AnalysisCase, section, system, task


def contention(protocol):
    """`early` asks for R before `urgent` does, while `holder` has it."""
    return system(task("holder", 1, 1, section("R", 10), 1),
                  task("early", 3, 2, section("R", 4), 1, core=1), task("filler", 2, 6, core=1),
                  task("urgent", 4, 3, section("R", 2), 1, core=2),
                  locks={"R": protocol}, duration=100)


class Behaviour(AnalysisCase):
    def spun(self):
        return self.rows("""SELECT task, sum(end_ns - start_ns) / 1e6 FROM slices
                            WHERE kind = 'spin' GROUP BY task ORDER BY task""")

    def test_spin_locks_serve_by_arrival_and_keep_the_core(self):
        for protocol in ("msrp", "fmlp"):
            self.assertEqual(self.responses(contention(protocol)), [12, 16, 22, 18])
            self.assertEqual(self.spun(), [("early", 9), ("urgent", 12)])

    def test_mpcp_serves_by_priority_and_gives_up_the_core(self):
        self.assertEqual(self.responses(contention("mpcp")), [12, 18, 8, 14])
        self.assertEqual(self.spun(), [])

    def test_a_long_resource_serves_by_arrival_and_gives_up_the_core(self):
        self.assertEqual(self.responses(contention("fmlp long")), [12, 16, 8, 18])

    def test_a_global_section_runs_above_every_task(self):
        for protocol in ("msrp", "mpcp", "fmlp", "fmlp long"):
            tasks = system(task("top", 3, 1, offset=1), task("low", 1, section("R", 4)),
                           task("far", 2, section("R", 1), core=1, offset=50), locks={"R": protocol})
            self.assertEqual(self.responses(tasks), [4, 4, 1], protocol)

    def test_a_task_that_spins_is_not_preempted(self):
        tasks = system(task("top", 3, 1, offset=2), task("low", 1, 1, section("R", 1)),
                       task("far", 2, section("R", 6), core=1), locks={"R": "msrp"})
        self.assertEqual(self.responses(tasks), [6, 7, 6])

    def test_a_local_resource_has_its_users_ceiling(self):
        for protocol in ("msrp", "mpcp"):
            tasks = system(task("top", 3, 1, offset=1), task("low", 1, section("R", 4)),
                           locks={"R": protocol})
            self.assertEqual(self.responses(tasks), [1, 5])

    def test_under_mpcp_a_higher_ceiling_preempts_a_section(self):
        def finish_of_waiter(far_priority, rival_priority):
            return self.responses(system(
                task("waiter", 2, 1, section("A", 1)), task("low", 1, section("B", 10)),
                task("far", far_priority, section("A", 3), core=1),
                task("rival", rival_priority, section("B", 1), core=1, offset=50),
                locks={"A": "mpcp", "B": "mpcp"}))[0]
        self.assertEqual(finish_of_waiter(4, 3), 4)
        self.assertEqual(finish_of_waiter(3, 4), 12)

    def test_a_group_is_taken_as_a_whole(self):
        for protocol in ("fmlp", "fmlp long"):
            tasks = system(task("left", 2, section("A", 2, section("B", 2))),
                           task("right", 1, 1, section("B", 1), core=1),
                           locks={"A": protocol, "B": protocol})
            self.assertEqual(self.responses(tasks), [4, 5])
            self.assertEqual([r["group"] for r in self.analyze(tasks)["resources"]], ["A", "A"])

    def test_a_resource_without_a_protocol_gets_one_for_its_cores(self):
        tasks = system(task("a", 2, section("L", 1), section("G", 1)),
                       task("b", 1, section("G", 1), core=1), locks={"L": "", "G": ""})
        self.assertEqual([(r["protocol"], r["wait"]) for r in self.analyze(tasks)["resources"]],
                         [("srp", "never"), ("msrp", "spin")])

    def test_a_lock_guards_a_single_copy(self):
        tasks = system(task("w", 2, {"write": "x", "takes": 4}),
                       task("r", 1, 1, {"read": "x", "takes": 1}, core=1),
                       signals=[{"name": "x", "size": 32, "require": "consistency", "writer": "w",
                                 "readers": ["r"]}])
        self.assertIn("torn", self.simulate(tasks, "--protocol", "shared", status=1)["violations"])
        for protocol in ("msrp", "mpcp", "fmlp"):
            self.assertEqual(self.responses(tasks, "--protocol", protocol), [4, 5])
            self.assertEqual(self.rows("SELECT buffers FROM signals"), [1])

    def test_a_reader_that_resumes_does_not_spin_on_the_writer_that_it_passed(self):
        tasks = system(task("far", 3, section("G", 5), core=1),
                       task("w", 2, {"write": "x", "takes": 6}, offset=3),
                       task("r", 1, 1, section("G", 1), {"read": "x"}), locks={"G": "mpcp"},
                       signals=[{"name": "x", "size": 16, "protocol": "nbw", "writer": "w",
                                 "require": "consistency", "readers": ["r"]}])
        self.assertEqual(self.responses(tasks), [5, 7, 10])

    def test_a_long_spin_takes_the_host_no_time(self):
        hour = 3_600_000
        tasks = system(task("a", 2, section("R", hour), period=3 * hour),
                       task("b", 1, 1, section("R", 1), core=1, period=3 * hour),
                       locks={"R": "msrp"}, duration=2 * hour)
        self.assertEqual(self.simulate(tasks)["spin_ns"], (hour - 1) * 10**6)


class Nesting(AnalysisCase):
    def nested(self, outer, inner):
        """A resource under srp is local, and any other is global."""
        locks = {"A": outer, "B": inner}
        remote = [section(name, 1) for name, protocol in locks.items() if protocol != "srp"]
        return system(task("nester", 2, section("A", 1, section("B", 1))),
                      task("far", 1, 1, *remote, core=1), locks=locks)

    def test_what_is_refused(self):
        for outer, inner, reason in [
                ("msrp", "msrp", "could spin for each other"),
                ("msrp", "fmlp", "could spin for each other"),
                ("mpcp", "mpcp", "never held together"), ("mpcp", "srp", "never held together"),
                ("srp", "mpcp", "never held together"), ("mpcp", "msrp", "never held together"),
                ("fmlp", "fmlp long", "could suspend"), ("srp", "fmlp long", "could suspend"),
                ("fmlp long", "srp", "may have preempted")]:
            with self.subTest(outer=outer, inner=inner):
                errors = self.refused(self.nested(outer, inner), "may not take 'B'", reason)
                self.assertRegex(errors, r"scenario\.yaml:1:\d+: ")

    def test_what_is_allowed(self):
        for pair in [("srp", "srp"), ("srp", "msrp"), ("msrp", "srp"), ("fmlp", "fmlp"),
                     ("fmlp long", "fmlp long"), ("fmlp long", "fmlp")]:
            with self.subTest(pair=pair):
                self.tickwise("check", self.scenario(self.nested(*pair)), "--runs", 10)

    def test_ceilings_alone_do_not_cross_cores(self):
        self.refused(system(task("a", 2, section("R", 1)), task("b", 1, section("R", 1), core=1),
                            locks={"R": "srp"}), "one core only", "'a' on core 0", "'b' on core 1")


main()
