"""Times are exact decimals, and rounding to cycles is never silent."""
import random
from fractions import Fraction

from harness import main
from reading import ReaderCase


def offset(text, heading=""):
    return f"{heading}duration: 1s\ntasks:\n- name: a\n  period: 1s\n  wcet: 0\n  offset: {text}\n"


class Times(ReaderCase):
    def test_spellings(self):
        for text in ("290us", "290 \u00b5s", "290\u03bcs", "290\u00a0us", "290\u202fUS", "290\tus",
                     "290 \u039cS", ".29ms", "0,29 ms", "0,290ms", "+0.29ms", "2.9e-4s", "29E+4ns",
                     "290.us", "290_000 cycles", "'290us'", "0.29" + "0" * 40 + "ms"):
            with self.subTest(text):
                done = self.describe(offset(text))
                self.assertIn("offset=290000 ", done.stdout)
                self.assertEqual(done.stderr, "")

    def test_the_default_unit_and_zero(self):
        self.has(self.model(offset("1.1", "unit: MS\n"))["task a"], "offset=1100000")
        self.has(self.model(offset("1.1us", "unit: ms\n"))["task a"], "offset=1100")
        self.has(self.model(offset("0.0"))["task a"], "offset=0")

    def test_refusals(self):
        for text, word in [("10", "no unit"), ("-1ms", "zero or more"), ("1 min", "ns, us, ms"),
                           ("fast", "a time"), ("1,500us", "decimal point"),
                           ("1,000,000ns", "comma"), ("1.2.3ms", "unit"), ("[1ms]", "a list"),
                           ("1e999999999999s", "limit"), (f"{2 ** 60}ns", "limit"),
                           ("1e18cycles", "limit")]:
            self.rejects(offset(text, "cpu: pic18f452\n"), ":7:11:", word)
        self.rejects(offset("1", "unit: hours\n"), "'unit'")

    def test_a_decimal_comma_inside_brackets_is_named(self):
        for keys in ("wcet: 1,5ms", "body: [work: 1,5]", "body: [work: [1,5, 2]]",
                     "body: [work: 1,5ms]"):
            for heading in "", "unit: ms\n":
                self.rejects(f"{heading}tasks: [{{name: a, period: 9ms, {keys}}}]", "comma")

    def test_rounding_warns_and_never_gives_zero(self):
        for text, cycles in ("149ns", 1), ("150ns", 2), ("1ns", 1), ("1e-90s", 1), ("2.5cycles", 3):
            done = self.describe(offset(text, "cpu: pic18f452\n"))
            self.assertIn(f"offset={cycles} ", done.stdout)
            self.assertIn(f":7:11: warning: {text} falls between", done.stderr)
        self.rejects("cpu: pic18f452\ntasks: [{name: a, period: 40ns, wcet: 0}]", "one cycle")

    def test_a_duration_in_cycles_needs_one_clock(self):
        task = "duration: 5cycles\ntasks: [{name: a, ecu: x, period: 1ms, wcet: 0}]\n"
        model = self.model(task + "ecus: [{name: x, cpu: pic18f452}]")
        self.has(model["scenario scenario"], "duration_ns=500")
        self.rejects(task + "ecus: [{name: x, cpu: pic18f452}, {name: y}]", "cycles differ")

    def test_random_times_agree_with_fractions(self):
        draw = random.Random(1)
        for hertz in 32768, 1843200, 10 ** 9, 3 * 10 ** 9:
            lines, expected = [], []
            for index in range(500):
                number = f"{draw.randrange(1000)}.{draw.randrange(1, 10 ** 18)}e{draw.randint(-4, 4)}"
                unit, digits = draw.choice([("s", 0), ("ms", 3), ("us", 6), ("ns", 9)])
                lines.append(f"- {{name: t{index}, period: 1s, wcet: {number}{unit}}}\n")
                cycles = Fraction(number) * hertz / 10 ** digits
                expected.append(max(1, int(cycles + Fraction(1, 2))))
            model = self.model(self.table(f"{hertz}Hz") + "tasks:\n" + "".join(lines))
            for index, cycles in enumerate(expected):
                self.has(model[f"task t{index}"], f"wcet={cycles}")


if __name__ == "__main__":
    main()
