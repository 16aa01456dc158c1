"""The fit of a table, on logs whose true costs are known."""
import subprocess
import sys

from harness import ROOT, Case, main

sys.path.insert(0, str(ROOT / "tools"))
from fit_costs import align, read_charges, read_marks  # noqa: E402
from least_squares import Row, solve  # noqa: E402


def logs(bursts):
    """The logs of a chip and a virtual CPU that wake every 10,000 cycles for a list of points."""
    chip, virtual, overhead = [], [], 0
    for number, burst in enumerate(bursts):
        cycle = 10_000 * number
        for key, argument, cycles in burst:
            chip.append(f"{cycle}\t{overhead}\tcharge\t{key}\n")
            virtual.append(f"{10_000 * number}\t0\t{key}\tn={argument}\n")
            cycle, overhead = cycle + cycles, overhead + cycles
        chip.append(f"{cycle}\t{overhead}\tsleep\n")
    return "".join(chip), "".join(virtual)


class Fit(Case):
    def fit(self, chip, virtual):
        return subprocess.run([sys.executable, ROOT / "tools/fit_costs.py", "--run",
                               self.write("chip.log", chip), self.write("costs.log", virtual)],
                              capture_output=True, text=True)

    def test_bases_and_coefficients_are_found(self):
        done = self.fit(*logs([("k.a", n, 100 + 7 * n), ("k.b", 0, 40)] for n in range(6)))
        self.assertEqual(done.stdout, "costs:\n  k.a: {base: 100, n: 7}\n  k.b: 40\n")

    def test_a_coefficient_is_never_negative(self):
        rows = [Row({0: 1, 1: n}, 100 - 10 * n, 1) for n in range(3)]
        self.assertEqual([round(value) for value in solve(rows, 2)], [90, 0])

    def test_where_the_logs_differ_the_rest_of_the_burst_is_left_out(self):
        chip, virtual = logs([[("k.a", 0, 10)], [("k.a", 0, 20), ("k.b", 0, 5)], [("k.a", 0, 30)]])
        stretches = align(read_marks(chip), read_charges(virtual.replace("k.b", "k.c")))
        self.assertEqual([sum(stretch.gaps) for stretch in stretches], [10, 30])

    def test_logs_that_do_not_belong_together(self):
        chip, virtual = logs([[("k.a", 0, 10)]])
        self.assertIn("nowhere pass the same", self.fit(chip, virtual.replace("k.a", "k.c")).stderr)
        self.assertIn("cannot read", self.fit("hello\n", virtual).stderr)

    def test_the_cost_log_has_each_charge_with_its_arguments(self):
        scenario = {"cpu": "pic18f452", "duration": "10ms", "protocol": "ltdbp",
                    "tasks": [{"name": name, "period": "10ms", "wcet": "1ms"} for name in "ab"],
                    "signals": [{"name": "s", "writer": "a", "readers": "b"}]}
        self.simulate(scenario, "--cost-log", "costs.log")
        charges = [charge for _, charge in read_charges((self.folder / "costs.log").read_text())]
        self.assertEqual(len(charges), self.rows("SELECT sum(calls) FROM costs")[0])
        self.assertIn(("ltdbp.writer_activate", (("base", 1), ("lower_priority_readers", 1))), charges)


main()
