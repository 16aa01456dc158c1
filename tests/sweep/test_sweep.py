"""Grids, generated systems, and their curves."""
import os
import pty
import sqlite3
import subprocess
from contextlib import closing, suppress

import harness
from pictures import PAIR, series, texts


class Sweep(harness.Case):
    def sweep(self, *arguments, **options):
        return self.json("sweep", *arguments, **options)

    def found(self, sql):
        return harness.query(self.folder / "sweep.db", sql)

    def curves(self, *arguments):
        self.tickwise("plot", "sweep.db", "-o", "chart.svg", "--script", "chart.gp", *arguments)
        return series(self.folder / "chart.gp")

    def test_a_grid_over_a_scenario(self):
        report = self.sweep(self.scenario(PAIR), "--vary", "tasks.w.wcet=1ms..9ms:4ms", "--protocols", "dbp,shared")
        self.assertEqual((report["points"], report["new"], report["schedulable"]), (6, 6, 4))
        self.assertEqual(self.found(
            "SELECT value, schedulable, verdict, max_response_ns FROM results JOIN parameters USING (cell)"
            " WHERE key = 'tasks.w.wcet' AND cell IN (SELECT cell FROM cells WHERE parameters GLOB '* protocol=dbp')"
            " ORDER BY point"),
            [("1ms", 1, "pass", 14_000_000), ("5ms", 1, "pass", 27_000_000), ("9ms", 0, "pass", 9_000_000)])
        self.assertEqual(len(self.tickwise("export", "sweep.db", "--format", "csv").stdout.splitlines()), 7)
        data = self.curves()
        self.assertEqual(data[1, "dbp"], [(1, 100), (5, 100), (9, 0)])
        self.assertEqual(data[2, "shared"][0], (1, 0))
        self.assertIn("tasks.w.wcet (ms)", texts(self.folder / "chart.svg"))

    def test_samples_of_a_scenario_are_its_seeds(self):
        ranged = self.scenario({"execution": "random", "seed": 7, "duration": "5ms",
                                "tasks": [{"name": "a", "period": "5ms", "bcet": "1ms", "wcet": "4ms"}]})
        self.sweep(ranged, "--samples", 3)
        responses = [self.simulate(ranged, "--seed", seed)["tasks"][0]["max_response_ns"] for seed in (7, 8, 9)]
        self.assertEqual(self.found("SELECT max_response_ns FROM results ORDER BY point"), responses)
        self.assertEqual(len(set(responses)), 3)

    def test_rate_monotonic_theory_holds(self):
        self.sweep("--vary", "load=0.69,0.93,1.02", "--samples", 40, "--set", "max_period=100ms")
        light, heavy, overloaded = self.found("SELECT schedulable FROM cells ORDER BY cell")
        self.assertEqual((light, overloaded), (1, 0))
        self.assertTrue(0 < heavy < 1)
        # All tasks start together, which is the worst case, so the run and the analysis must agree.
        self.assertEqual(self.found("SELECT point FROM results WHERE schedulable <> (verdict = 'pass')"), [])

    def test_a_point_can_be_shown_and_run(self):
        study = ["--vary", "load=0.4,0.6", "--samples", 3, "--set", "cores=2", "--set", "signals=3",
                 "--set", "resources=2", "--set", "periods=automotive", "--set", "cpu=pic18f452"]
        self.sweep(*study)
        report = self.simulate(self.tickwise("sweep", *study, "--show", 4).stdout, status=(0, 1))
        self.assertEqual(self.found("SELECT verdict, jobs, overhead_ns FROM results WHERE point = 4"),
                         [(report["verdict"], report["jobs"], report["overhead_ns"])])
        self.assertAlmostEqual(self.rows("SELECT total(1.0 * wcet_ns / period_ns) FROM tasks")[0], 1.2, delta=0.01)

    def test_every_kind_of_curve(self):
        self.sweep(harness.SCENARIOS / "compare" / "readers.yaml", "--vary", "readers=1..3",
                   "--protocols", "ltdbp,tccp")
        for kind, figure in [("overhead", "100 * overhead"), ("memory", "ram_bytes"), ("response", "100 * response")]:
            points = self.curves("--kind", kind)[1, "tccp"]
            self.assertEqual([x for x, _ in points], [1, 2, 3])
            for (_, y), stored in zip(points, self.found(f"SELECT {figure} FROM cells WHERE cell % 2 ORDER BY cell")):
                self.assertAlmostEqual(y, stored)
        self.assertEqual(len(self.curves("--against", "protocol")[1, "readers = 2"]), 2)

    def test_locks_against_wait_free_buffers(self):
        self.sweep("--protocols", "mpcp,msrp,chen", "--vary", "load=0.5,0.7", "--no-run", "--samples", 20,
                   *(f"--set={setting}" for setting in [
                       "cores=4", "tasks=16", "max_period=100ms", "signals=24", "readers=2", "copy=200us",
                       "signals.*.require=consistency"]), "--plot", "c.pdf", "--script", "c.gp")
        data = series(self.folder / "c.gp")
        mpcp, msrp, chen = (sum(y for _, y in data[1, name]) for name in ["mpcp", "msrp", "chen"])
        self.assertTrue(0 < mpcp < msrp < chen, data)
        self.assertEqual(self.curves("--against", "load"), data)

    def test_hsrp_against_sirap(self):
        self.sweep("--protocols", "hsrp,sirap", "--vary", "load=0.1,0.65,0.9", "--samples", 10,
                   *(f"--set={setting}" for setting in [
                       "servers=3", "tasks=9", "min_period=40ms", "max_period=400ms", "resources=3", "users=3",
                       "section=1ms"]))
        data = self.curves()
        self.assertNotEqual(data[1, "hsrp"], data[1, "sirap"])
        for name in ["hsrp", "sirap"]:
            self.assertGreater(data[1, name][0][1], data[1, name][-1][1])
        self.assertEqual(self.found(
            "SELECT point FROM results WHERE verdict = 'refused' OR schedulable AND verdict <> 'pass'"), [])

    def test_a_refused_point_is_not_schedulable(self):
        report = self.sweep("--set", "signals=1", "--vary", "readers=1,2", "--protocols", "double-buffer",
                            "--samples", 2, "--no-run")
        self.assertEqual(self.found("SELECT refused, schedulable FROM cells WHERE cell = 1"), [(2, 0)])
        self.assertEqual(report["verdicts"]["pass"], 0)

    def test_code_that_crashes_costs_only_its_own_point(self):
        self.write("app.oil", """
            CPU cpu {
                OS os { STATUS = EXTENDED; };
                APPMODE normal {};
                TASK once { PRIORITY = 1; SCHEDULE = FULL; ACTIVATION = 1; AUTOSTART = TRUE { APPMODE = normal; }; };
            };""")
        self.write("app.c", """
            #include "Os.h"
            #include <stdio.h>
            #include <stdlib.h>
            TASK(once) { puts("noise"); tw_work_ns(2000000); abort(); }
            int main(void) { StartOS(normal); }""")
        study = [self.scenario({"oil": "app.oil", "application": ["app.c"]}), "--vary", "duration=3ms,1ms", "-j", 1]
        self.assertEqual([self.sweep(*study, status=3)["new"] for _ in range(2)], [2, 1])
        self.assertEqual(self.found("SELECT verdict FROM results ORDER BY point"), ["unfinished", "pass"])
        self.assertEqual([row["verdict"] for row in self.json("compare", *study, status=3)["rows"]],
                         ["unfinished", "pass"])

    def test_a_terminal_gets_a_progress_bar(self):
        reader, terminal = pty.openpty()
        with open(reader, "rb", buffering=0) as screen:
            subprocess.run([harness.PROGRAM, "sweep", "--samples", "5"], cwd=self.folder, stderr=terminal,
                           stdout=subprocess.DEVNULL, check=True)
            os.close(terminal)
            shown = b""
            with suppress(OSError):
                while block := screen.read(4096):
                    shown += block
        self.assertRegex(shown, rb"\r\[#+-+\] +20% +1/5 ")
        self.assertEqual(self.tickwise("sweep", "--samples", 5, "-o", "other.db").stderr, "")

    def test_format_1_is_still_read(self):
        with closing(sqlite3.connect(self.folder / "old.db")) as old:
            old.executescript((harness.ROOT / "tests" / "sweep" / "format-1.sql").read_text())
        self.sweep("--merge", "old.db")
        for view in ["meta", "parameters", "results", "cells"]:
            columns = ", ".join(harness.query(self.folder / "old.db", f"SELECT name FROM pragma_table_info('{view}')"))
            sql = f"SELECT {columns} FROM {view} ORDER BY 1, 2"
            self.assertEqual(self.found(sql), harness.query(self.folder / "old.db", sql))
        (self.folder / "old.db").replace(self.folder / "sweep.db")
        self.assertEqual(self.curves()[1, "a guide"], [(0.5, 100), (1.1, 0)])

    def test_refusals(self):
        for arguments, words in [
                ([], "say what to sweep"), (["--vary", "lod=0.5"], "load"), (["--vary", "load=x"], "must be a number"),
                (["--vary", "seed=1..3"], "--samples"), (["--vary", "load=0.001..1:0.000001"], "limit"),
                (["--protocols", "chen"], "--set signals=4"), (["--samples", 1, "--shard", "3/2"], "I/N"),
                (["--samples", 1, "--set", "cores=32"], "'tasks' must be"), (["--samples", 1, "--plot", "c.gif"], ".svg"),
                (["--merge"], "shards' files"), (["--merge", "none.db"], "cannot read")]:
            self.assertIn(words, self.tickwise("sweep", *arguments, status=2).stderr)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_file_that_lacks_its_end_is_refused_by_name(self):
        self.tickwise("sweep", "--samples", 2, "--vary", "load=0.5,0.6", "--no-run", "-o", "whole.db")
        self.write("cut.db", (self.folder / "whole.db").read_bytes()[:-100])
        for command in "plot cut.db -o chart.svg", "export cut.db -o rows.csv", "sweep --merge cut.db":
            self.assertIn("cut.db: the sweep is damaged", self.tickwise(*command.split(), status=2).stderr)

    def test_other_files_are_left_alone(self):
        self.simulate(PAIR)
        for path in [self.trace, self.scenario(PAIR)]:
            before = path.read_bytes()
            self.assertIn("not a sweep", self.tickwise("sweep", "--samples", 1, "-o", path, status=2).stderr)
            self.assertEqual(path.read_bytes(), before)


if __name__ == "__main__":
    harness.main()
