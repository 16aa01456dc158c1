"""The figures and the costs of the HSF paper, in runs and in pictures."""
import os

from harness import SCENARIOS, Case, main
from pictures import texts


def figure(number):
    return next((SCENARIOS / "hsf").glob(f"figure-{number}-*.yaml"))


class Paper(Case):
    def finishes(self):
        return self.rows("SELECT finish_ns / 1000000 FROM jobs WHERE job = 1 ORDER BY task")

    def spans(self, kind):
        return self.rows("""SELECT object, start_ns / 1000000, end_ns / 1000000 FROM spans
                            WHERE kind = ? ORDER BY start_ns""", kind)

    def test_figure_1_deadlocks(self):
        self.simulate(figure(1), status=1)
        self.assertEqual(self.rows("SELECT kind, time_ns / 1000000, detail FROM violations"), [
            ("deadlock", 30, "t2 waits for R1, which t1 holds; t1 waits for R2, which t2 holds")])

    def test_figure_3_does_not(self):
        self.simulate(figure(3))
        self.assertEqual(self.finishes(), [80, 85])
        self.assertEqual(self.rows("SELECT start_ns / 1000000 FROM jobs ORDER BY task"), [50, 0])

    def test_figure_4_pays_back_what_was_used(self):
        self.simulate(figure(4))
        self.assertEqual(self.finishes(), [60, 65, 30, 75])
        self.assertEqual(self.spans("overrun"), [("S2", 40, 50)])
        self.assertEqual(self.rows("""SELECT time_ns / 1000000, value / 1000000 FROM events
                                      WHERE kind = 'replenish' AND object = 'S2'"""),
                         [(0, 20), (60, 10)])

    def test_figure_5_skips_even_if_the_budget_just_fits(self):
        self.simulate(figure(5))
        self.assertEqual(self.finishes(), [105, 110, 30, 90])
        self.assertEqual(self.spans("lock"), [("R1", 50, 65), ("R1", 70, 85)])
        self.assertEqual(self.rows("""SELECT task, start_ns / 1000000, end_ns / 1000000 FROM slices
                                      WHERE kind = 'spin' ORDER BY start_ns"""),
                         [("t2", 5, 20), ("t4", 35, 40)])

    def test_figure_6_mixes_both(self):
        self.simulate(figure(6))
        self.assertEqual(self.finishes(), [105, 110, 30, 75])
        self.assertEqual(self.spans("overrun"), [("S2", 40, 50)])
        self.assertEqual(self.spans("self-blocked"), [("R1", 5, 50)])

    def test_the_instructions_of_section_9(self):
        self.simulate(figure(6), "--set", "cpu=openrisc")
        self.assertEqual(self.rows("SELECT key, calls, cycles FROM costs WHERE cycles ORDER BY key"),
                         [("hsrp.overrun_begin", 1, 383), ("hsrp.overrun_end", 1, 966),
                          ("hsrp.payback", 1, 5), ("sirap.lock", 1, 10), ("sirap.retest", 1, 10)])

    def test_pictures_show_budgets_overrun_and_self_blocking(self):
        self.simulate(figure(6))
        lanes = self.tickwise("view", self.trace, "--print", env=os.environ | {"LC_ALL": "C"}).stdout
        for word in ("budget", "overrun", "self-blocked"):
            self.assertIn(word, lanes)
        self.tickwise("plot", self.trace, "--kind", "budgets", "-o", "budgets.svg")
        self.assertLessEqual({"budget left", "overrun", "self-blocked"},
                             set(texts(self.folder / "budgets.svg")))


main()
