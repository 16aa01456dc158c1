"""The timeline as text: `view --print`, and the picture of a failing run."""
import os
import sqlite3
from contextlib import closing

from harness import SCENARIOS, Case, main
from random_system import random_system, seeds
from systems import AWKWARD_NAMES, CONTENDED, LATE_READ, NEEDLE, awkward, crowd


class Printing(Case):
    def output(self, *arguments, locale="C", **options):
        environment = {**os.environ, "LC_ALL": locale, "TMPDIR": str(self.folder)}
        return self.tickwise(*arguments, env=environment, **options).stdout

    def picture(self, scenario, *arguments, **options):
        return self.output("view", self.scenario(scenario), "--print", *arguments, **options)

    def assert_lines(self, text, *lines):
        self.assertIn("\n" + "\n".join(lines) + "\n", text)


class View(Printing):
    def test_spinning_locks_releases_and_deadlines(self):
        self.assert_lines(self.picture(CONTENDED, "--width", 48),
                          "        0         5 ms      10 ms     15 ms",
                          "        +---------+---------+---------+---------",
                          "core 0  ##################",
                          "        ^ [bus__________]",
                          " holder ##################",
                          "core 1  ####~~~~~~~~~~~~################",
                          "        ^   bus,,,,,,,,,[bus____]           v",
                          " waiter ####~~~~~~~~~~~~##########",
                          "        ^",
                          " filler --------------------------######")

    def test_blocked_is_not_ready(self):
        text = self.picture(CONTENDED, "--width", 48, "--set", "resources.bus.protocol=mpcp")
        self.assertIn(" waiter ####bbbbbbbbbbbb##########\n", text)
        self.assertIn(" filler ----######\n", text)
        self.assertIn("b blocked", text)

    def test_kernel_time(self):
        text = self.picture(LATE_READ, "--set", "cpu=pic18f452", "--set", "activation=dispatcher",
                            "--to", "1ms")
        self.assertRegex(text, r"\ncore 0 +k{10,}.*#{10,}")

    def test_a_read_at_the_release_does_not_hide_it(self):
        text = self.picture("""
            unit: ms
            duration: 20
            tasks:
              - {name: r, period: 10, wcet: 2, priority: 2}
              - {name: w, period: 10, wcet: 1, priority: 1}
            signals: [{name: x, writer: w, readers: [{task: r, delay: 1}]}]
            """, "--width", 48)
        self.assert_lines(text,
                          "        ^                   |",
                          " r      R###                R###",
                          "        ^     W             |     W",
                          " w      ----##              ----##")

    def test_a_wrong_read_is_traced_to_its_writes(self):
        text = self.picture(LATE_READ, "--width", 88, "--to", "4ms")
        self.assert_lines(text, "        ^         E                             |         G")
        self.assert_lines(text, "R read x at 2.9 ms: got instance 2, expected 1",
                          "E expected instance 1: written at 500 us by writer, job 1, into slot 0",
                          "G got instance 2: written at 2.5 ms by writer, job 2, into slot 0",
                          "  instances in the slots of shared: [0]=2(read)")

    def test_a_torn_read_names_both_writes(self):
        text = self.picture(LATE_READ.replace("work: 1900, read: x", "work: 500, {read: x, takes: 2000}"),
                            "--set", "signals.x.size=32")
        self.assertIn("but torn", text)
        self.assertIn("G mixed with instance 2: written at 2.5 ms", text)

    def test_a_violation_shows_at_any_scale(self):
        self.simulate(NEEDLE, status=1)
        for arguments in (), ("--width", 40), ("--from", "2s"), ("--from", "2.718s", "--to", "2.719s"):
            lines = self.output("view", *arguments).splitlines()
            lane = next(i for i, line in enumerate(lines) if line.startswith(" once"))
            self.assertEqual(lines[3].count("X"), 1)
            self.assertEqual(lines[lane - 1].index("X"), lines[3].index("X"))
        self.assertIn("X", self.output("view", "--only", "fast").splitlines()[3])

    def test_averages_put_work_only_where_there_was_some(self):
        text = self.picture(NEEDLE, "--set", "tasks.slow.offset=2s", "--set", "tasks.fast.wcet=20",
                            "--width", 48)
        self.assertIn(" fast   " + "=" * 40 + "\n", text)
        self.assertRegex(text, r"\n slow {22}[ =]={20}\n")

    def test_the_objects_of_other_kernels(self):
        self.assertRegex(self.picture(SCENARIOS / "hsf" / "figure-4-hsrp.yaml"), r"o{4,}\n S2 +8{9,}7")
        self.assertRegex(self.picture(SCENARIOS / "ct" / "alt-modes.yaml"), r"(\* +){9}\*\n server ")

    def test_only_some_lanes(self):
        text = self.picture(CONTENDED, "--only", "HOLD, filler")
        self.assertIn(" holder", text)
        self.assertIn(" filler", text)
        self.assertNotIn("waiter", text)
        self.assertNotIn("holder", self.picture(CONTENDED, "--only", "core 1"))

    def test_a_scenario_leaves_no_file(self):
        self.picture(LATE_READ)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["scenario.yaml"])

    def test_bad_requests(self):
        self.simulate(LATE_READ, status=1)
        for arguments, words in ((("--from", "5"), "such as 2.5ms"), (("--from", "1s"), "before the end"),
                                 (("--from", "2ms", "--to", "1ms"), "after --from"),
                                 (("--only", "raeder"), "did you mean 'reader'"),
                                 (("--width", "3"), "from 40"), (("--seed", "1"), "give the scenario"),
                                 (("--json",), "no JSON")):
            self.assertIn(words, self.tickwise("view", *arguments, status=2).stderr)

    def test_names_stay_text(self):
        text = self.picture(awkward(), locale="C.UTF-8")
        for name in AWKWARD_NAMES[:6]:
            self.assertIn(f"\n {name} ", text)
        self.assertIn("\\u202eevil", text)
        self.assertIn("www…", text)
        self.assertTrue(self.picture(awkward()).isascii())
        self.assertTrue(self.picture(awkward(), "--ascii", locale="C.UTF-8").isascii())

    def test_escapes_in_a_trace_stay_text(self):
        self.simulate(LATE_READ, status=1)
        with closing(sqlite3.connect(self.trace)) as connection:
            text = "'<' || char(27) || '[2J' || char(155, 7, 10, 13) || CAST(x'ff' AS TEXT)"
            connection.executescript(
                f"UPDATE _task SET name = {text}; UPDATE _signal SET name = {text}, protocol = {text};"
                f"UPDATE _violation SET detail = {text}; UPDATE _meta SET value = {text} WHERE key = 'name'")
        text = self.output("view", locale="C.UTF-8")
        self.assertIn("<\\x1b[2J", text)
        self.assertTrue(text.replace("\n", "").isprintable())
        self.assertNotIn("\ufffd", text)


class FailingRun(Printing):
    def lanes(self, scenario, *arguments):
        """The picture, which is the same with a trace and without."""
        traced, untraced = (self.output("run", self.scenario(scenario), *arguments, *more, status=1)
                            for more in ((), ("--no-trace",)))
        self.assertEqual(traced.replace("Trace: trace.db\n", ""), untraced)
        self.assertEqual(list(self.folder.glob("*partial*")), [])
        self.assertRegex(untraced, r"\n +[-+]*X[-+X]*\n")
        return untraced

    def test_only_the_lanes_involved(self):
        text = self.lanes(crowd(30))
        self.assertRegex(text, r"E +\| +G *\n t00 ")
        self.assertRegex(text, r"X\n reader ")
        self.assertLess(text.count("\n t"), 7)

    def test_a_late_violation(self):
        self.assertRegex(self.lanes(NEEDLE), r"\^ +X\n once +-+=?#+")

    def test_what_began_long_before_is_still_shown(self):
        text = self.lanes("""
            unit: us
            duration: 3s
            resources: [{name: R}]
            tasks:
              - {name: tick, period: 50, wcet: 1, priority: 4}
              - {name: victim, arrivals: [2s], deadline: 100, priority: 3, body: [lock: R, work: 1, unlock: R]}
              - {name: hog, arrivals: [0], deadline: 3s, priority: 1, body: [lock: R, work: 2s, unlock: R]}
            """, "--duration", "2010ms")
        self.assertRegex(text, r"R_{40,}\n hog ")

    def test_random_failures(self):
        for seed in seeds(12):
            with self.subTest(seed=seed):
                system = random_system(seed, cores=1 + seed % 2, load=(1.05, 1.3), protocol="shared",
                                       offsets=0.3, duration=400000)
                self.lanes(system)

    def test_check_draws_the_failure_that_it_found(self):
        path = self.scenario(LATE_READ.replace("work: 1900", "work: [100, 1900]") + "execution: bcet")
        self.output("run", path)
        self.assertRegex(self.output("check", path, status=1), r"E +\| +G *\n writer .*\n.*X\n reader ")

    def test_nothing_is_drawn_for_a_pass_or_for_json(self):
        self.assertNotIn("core 0", self.output("run", self.scenario(CONTENDED)))
        self.assertEqual(self.simulate(LATE_READ, status=1)["verdict"], "fail")

    def test_the_verdict_stands_without_a_temporary_folder(self):
        done = self.tickwise("run", self.scenario(LATE_READ), "--no-trace", status=1,
                             env={**os.environ, "TMPDIR": str(self.folder / "missing")})
        self.assertIn("FAIL", done.stdout)
        self.assertIn("TMPDIR", done.stderr)


if __name__ == "__main__":
    main()
