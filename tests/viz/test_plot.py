"""Charts of traces, drawn by the real gnuplot."""
import os
import subprocess

import harness
from pictures import HOSTILE, PAIR, TWO_CORES, hostile_system, series, texts

KINDS = ["gantt", "response", "overhead", "buffers"]


class Plot(harness.Case):
    def plot(self, *arguments):
        self.tickwise("plot", self.trace, "-o", "chart.svg", "--script", "chart.gp", *arguments)
        self.texts = texts(self.folder / "chart.svg")
        return series(self.folder / "chart.gp")

    def lane(self, boxes, lane):
        return [(x, x2) for x, y, x2, y2 in boxes if y < lane < y2]

    def test_every_kind_in_every_format(self):
        self.simulate(PAIR, "--set", "cpu=pic18f452")
        for kind in KINDS:
            for name, magic in [("c.svg", b"<?xml"), ("c.png", b"\x89PNG"), ("c.PDF", b"%PDF")]:
                self.tickwise("plot", self.trace, "--kind", kind, "-o", name)
                image = (self.folder / name).read_bytes()
                self.assertTrue(image.startswith(magic) and len(image) > 3000, (kind, name))

    def test_gantt_shows_the_schedule(self):
        self.simulate(PAIR)
        data = self.plot()
        self.assertEqual(self.lane(data[1, "running"], 1), [(0, 1), (10, 11), (20, 21), (30, 31)])
        self.assertEqual(self.lane(data[1, "running"], 2), [(1, 10), (11, 14)])
        self.assertEqual(data[1, "read"], [(14, 2)])
        self.assertEqual([x for x, _ in data[1, "release"]], [0, 10, 20, 30, 0])
        self.assertLessEqual({"time (ms)", "core 0", "w", "r", "pair: schedule"}, set(self.texts))

    def test_window_names_and_title(self):
        self.simulate(PAIR)
        data = self.plot("--from", "5ms", "--to", "12ms", "--only", "r", "--title", "Figure 1")
        self.assertEqual(self.lane(data[1, "running"], 1), [(5, 10), (11, 12)])
        self.assertNotIn("w", self.texts)
        self.assertIn("Figure 1", self.texts)
        done = self.tickwise("plot", self.trace, "--kind", "overhead", "--bare", "-o", "bare.svg")
        self.assertIn("charges nothing", done.stderr)
        self.assertNotRegex((self.folder / "bare.svg").read_text(), "pair|charges nothing")

    def test_spinning_blocking_and_locks(self):
        self.simulate(TWO_CORES)
        data = self.plot()
        self.assertEqual(self.lane(data[1, "spinning"], 3), [(1, 3)])
        self.assertEqual(self.lane(data[1, "holds a lock"], 3), [(3, 5)])
        self.simulate(TWO_CORES, "--set", "resources.bus.protocol=mpcp")
        self.assertEqual(self.lane(self.plot()[1, "blocked"], 3), [(1, 3)])

    def test_a_long_run_gives_a_small_chart_with_its_violation(self):
        self.simulate({"duration": "50s", "tasks": [
            {"name": "a", "period": "1ms", "wcet": "250us"},
            {"name": "late", "arrivals": ["30s"], "deadline": "2ms", "wcet": "2ms"}]}, status=1)
        data = self.plot()
        self.assertEqual(data[1, "violation"], [(30.002, 2)])
        heights = [(y - y2) / 0.9 for _, y, _, y2 in data[1, "running"] if 1 < y < 2]
        self.assertEqual(len(heights), 400)
        for height in heights:
            self.assertAlmostEqual(height, 0.25, delta=0.01)

    def test_responses_against_deadlines_and_bounds(self):
        self.simulate(PAIR)
        data = self.plot("--kind", "response")
        self.assertEqual([row[2] for row in data[1, "best to worst"]], [10, 35])
        self.assertEqual([x for x, _ in data[1, "analysed bound"]], [10, 35])
        self.assertIn("14 ms of 40 ms", self.texts)

    def test_a_job_that_never_ends_is_shown(self):
        self.simulate(PAIR, "--set", "tasks.r.body.0.work=50ms", status=(0, 1))
        self.assertEqual(self.plot("--kind", "response")[1, "unfinished at the end"], [(100, 1)])

    def test_overhead_adds_up(self):
        report = self.simulate(PAIR, "--set", "cpu=pic18f452")
        data = self.plot("--kind", "overhead")
        shares = [row[2] for (panel, _), rows in data.items() if panel == 2 for row in rows]
        self.assertAlmostEqual(sum(shares), report["overhead_ns"] / 40e6 * 100)

    def test_a_late_reader_keeps_a_second_slot(self):
        self.simulate(PAIR)
        points = self.plot("--kind", "buffers")[1, "in use"]
        self.assertEqual([point for point in points if point[1] == 2], [(11, 2), (14, 2)])

    def test_budgets_overrun_and_self_blocking(self):
        self.simulate(harness.SCENARIOS / "hsf" / "figure-6-mixed.yaml")
        data = self.plot("--kind", "budgets")
        self.assertEqual(data[1, "budget left"][:4], [(0, 20), (20, 0), (50, 0), (50, 20)])
        self.assertEqual([(box[0], box[2]) for box in data[1, "self-blocked"] + data[2, "overrun"]],
                         [(5, 50), (40, 50)])
        self.assertEqual(self.lane(self.plot()[1, "overrun"], 4), [(40, 50)])

    def test_messages_and_chains(self):
        self.simulate(harness.SCENARIOS / "network" / "brake-by-wire.yaml")
        self.assertIn(self.rows("SELECT sent_ns / 1e6, arrived_ns / 1e6 FROM messages WHERE instance = 1")[0],
                      [(x, x2) for x, _, x2, _ in self.plot("--to", "20ms")[1, "message"]])
        self.assertEqual(self.plot("--kind", "latency", "--to", "100ms")[1, "data age"], self.rows(
            "SELECT effect_ns / 1e6, age_ns / 1e6 FROM latencies WHERE chain_id = 0 AND effect_ns < 1e8 ORDER BY 1"))

    def test_the_kept_script_draws_the_same_chart(self):
        self.simulate(PAIR)
        self.plot()
        again = subprocess.run(["gnuplot", "-d", "chart.gp"], cwd=self.folder, capture_output=True, check=True)
        self.assertEqual(again.stdout, (self.folder / "chart.svg").read_bytes())

    def test_names_stay_text(self):
        self.simulate(hostile_system())
        for kind in ["gantt", "response"]:
            self.plot("--kind", kind)
            self.assertLessEqual(set(HOSTILE), set(self.texts))
        self.plot("--kind", "buffers", "--title", "a\x1b[31m\n`touch pwned`")
        self.assertIn("a\\x1b[31m\\x0a`touch pwned`", self.texts)
        self.assertIn("`touch pwned` (dbp)", self.texts)
        self.tickwise("plot", self.trace, "-o", "|`touch pwned`'.png")
        self.assertFalse((self.folder / "pwned").exists())

    def test_the_end_of_a_cdata_section_leaves_the_svg_well_formed(self):
        self.simulate(hostile_system(["a[b[0]]>c", "d"]))
        self.plot("--kind", "gantt")
        self.assertIn("a[b[0]]>c", [text.replace("\u2060", "") for text in self.texts])

    def test_without_gnuplot(self):
        self.simulate(PAIR)
        chart = self.write("chart.svg", "earlier")
        done = self.tickwise("plot", self.trace, "-o", chart, "--script", "chart.gp", status=3,
                             env={**os.environ, "PATH": str(self.folder)})
        self.assertIn("apt-get install gnuplot-nox", done.stderr)
        self.assertEqual(chart.read_text(), "earlier")
        self.assertIn((1, "running"), series(self.folder / "chart.gp"))

    def test_refusals(self):
        self.simulate(PAIR)
        for arguments, words in [
                (["-o", "c.jpg"], ".svg, .png or .pdf"), ([], "-o chart.svg"),
                (["-o", "c.svg", "--kind", "gant"], "did you mean 'gantt'"),
                (["-o", "c.svg", "--kind", "budgets"], "no servers"),
                (["-o", "c.svg", "--from", "1s"], "ends at 40 ms"),
                (["-o", "c.svg", "--from", "5"], "takes a time"),
                (["-o", "c.svg", "--from", "5ms", "--to", "2ms"], "after --from"),
                (["-o", "c.svg", "--only", "nobody"], "matches no"),
                (["-o", "c.svg", "--script", "trace.db"], "would overwrite")]:
            self.refused(self.trace, words, command="plot", arguments=arguments)
        self.refused(PAIR, "not a Tickwise trace", command="plot", arguments=["-o", "c.svg"])
        self.assertFalse((self.folder / "c.svg").exists())


if __name__ == "__main__":
    harness.main()
