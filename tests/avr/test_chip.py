"""Firmware under simavr, against the virtual CPU with the table that ships."""
import re
import sys
import tempfile
from itertools import islice
from pathlib import Path

from harness import ROOT, SCENARIOS, Case, main

sys.path.insert(0, str(ROOT / "tools"))
from avr_chip import HERTZ, TABLE, Bench, Failure, cost_points  # noqa: E402
from avr_compare import compare, held_out  # noqa: E402
from avr_systems import MAKERS, PROTOCOLS  # noqa: E402
from fit_costs import read_marks  # noqa: E402
from measure_avr import OUT_OF_REACH, measure, mismatches, read_costs  # noqa: E402

# Each kernel is compiled once.
FOLDER = tempfile.TemporaryDirectory()
BENCHES = {kernel: Bench(Path(FOLDER.name) / kernel) for kernel in MAKERS}


def bench_with(scenario, kernel="osek"):
    BENCHES[kernel].load(scenario)
    return BENCHES[kernel]


def pair(protocol, **signal):
    """A slow reader whose copy is preempted by its writer."""
    return {"unit": "ms", "duration": 80, "protocol": protocol,
            "tasks": [{"name": "w", "period": 4, "wcet": 0.5},
                      {"name": "r", "period": 16, "body": [{"work": 1}, {"read": "s", "takes": 2.5}]}],
            "signals": [{"name": "s", "writer": "w", "readers": "r", "size": 5} | signal]}


class SameBehaviour(Case):
    def agree(self, bench):
        both = compare(bench)
        self.assertEqual(both.chip.order, both.virtual.order)
        self.assertEqual(both.chip.reads, both.virtual.reads)
        self.assertLess(max(map(abs, both.response_errors().values())), 0.03)
        return both

    def test_the_example_of_each_kernel(self):
        self.assertEqual(set(MAKERS), {kernel["name"] for kernel in self.json("list")["kernels"]})
        for kernel in MAKERS:
            with self.subTest(kernel):
                both = self.agree(bench_with(SCENARIOS / "avr" / f"{kernel}.yaml", kernel))
                self.assertGreater(len(both.chip.order), 20)
                self.assertTrue(both.chip.reads)

    def test_each_protocol(self):
        for protocol in PROTOCOLS:
            with self.subTest(protocol):
                self.assertEqual(len(self.agree(bench_with(pair(protocol))).chip.reads["r", "s"]), 5)

    def test_a_read_that_tears_here_tears_there(self):
        for protocol, torn in ("shared", 5), ("dbp", 0):
            bench = bench_with(pair(protocol))
            bench.build()
            self.assertEqual(bench.observe().count("torn=1"), torn)
            self.simulate(pair(protocol) | {"cpu": "atmega1280"}, status=(0, 1))
            self.assertEqual(self.rows("SELECT sum(torn) FROM reads"), [torn])

    def test_sporadic_tasks_and_a_dispatcher(self):
        scenario = pair("ctdbp") | {"activation": "dispatcher", "seed": 3}
        scenario["tasks"] += [{"name": "a b=\"%s", "arrivals": [0, 16, 33.5], "wcet": 0.4},
                              {"name": "ü", "min_gap": 9, "wcet": 0.3}]
        self.assertEqual(len(self.agree(bench_with(scenario)).chip.finishes["a b=\"%s"]), 3)

    def test_the_clock_wraps(self):
        tasks = [{"name": "a", "period": "7s", "wcet": "1ms"}, {"name": "b", "period": "30s", "wcet": "1ms"}]
        self.assertEqual(len(self.agree(bench_with({"duration": "300s", "tasks": tasks})).chip.order), 106)

    def test_an_interrupt_that_was_pending_in_a_ct_service_preempts(self):
        tasks = [{"name": "fast", "period": "5ms", "offset": "1ms", "wcet": "200us"},
                 {"name": "busy", "body": [{"repeat": 30, "do": [{"send": "c"}]}]}]
        bench = bench_with({"kernel": "ct", "construct": {"pripar": ["fast", "busy"]}, "duration": "30ms",
                            "channels": [{"name": "c", "overwrite": True, "size": 200}], "tasks": tasks}, "ct")
        both = compare(bench)
        self.assertEqual(both.chip.order, both.virtual.order)


class Firmware(Case):
    def test_three_tasks_and_ctdbp_fit_a_small_chip(self):
        flash, ram = bench_with(SCENARIOS / "avr" / "osek.yaml").build()
        self.assertLessEqual(flash, 8192)
        self.assertLessEqual(ram, 1024)

    def test_work_is_exact(self):
        lengths = [*range(1, 19), 255, 256, 70_001]
        tasks = [{"name": f"t{length}", "arrivals": [f"{index}ms"], "priority": 1, "wcet": f"{length}cycles"}
                 for index, length in enumerate(lengths)]
        bench = bench_with({"duration": "30ms", "tasks": tasks})
        bench.build()
        free = [mark.cycle - mark.overhead for mark in read_marks(bench.observe())]
        self.assertEqual([end - start for start, end in zip(free[::2], free[1::2])], lengths)

    def test_stacks_hold_when_interrupts_land_everywhere(self):
        """Periods that share no divisor move each interrupt through all of the others' code."""
        body = [{"repeat": 3, "do": [{"work": 400}, "yield"]}]
        for kernel in MAKERS:
            with self.subTest(kernel):
                tasks = [{"name": name, "period": period, "activations": 2, "jitter": 900,
                          "body": [{"read": f"s{name}", "takes": period // 9}]}
                         for name, period in zip("abc", (30_011, 37_003, 45_007))]
                tasks[2]["body"] += body if kernel == "ct" else []
                signals = [{"name": f"s{reader}", "writer": writer, "readers": [{"task": reader, "delay": 1}]}
                           for writer, reader in ("ca", "ab", "bc")]
                bench = bench_with({"kernel": kernel, "unit": "cycles", "duration": "600ms",
                                    "tasks": tasks, "signals": signals}, kernel)
                size = bench.build() and re.search(r"STACK (\d+)", (bench.project / "system.c").read_text())
                self.assertGreater(compare(bench).stack, int(size[1]) // 2)

    def test_an_overflowing_stack_is_reported(self):
        bench = Bench(bench_with(pair("dbp")).folder, make=("STACK=100",))
        bench.build()
        self.assertRaisesRegex(Failure, "stack has overflowed", bench.observe)

    def test_a_fault_is_reported(self):
        bench = bench_with(pair("ctdbp", buffers=2) | {"tasks": [
            {"name": "w", "period": 4, "wcet": 0.5}, {"name": "r", "period": 16, "wcet": 9}]})
        bench.build()
        self.assertIn("\tfault\tplugins/buffers/", bench.observe())

    def test_a_plugin_of_the_users(self):
        source = (ROOT / "plugins/buffers/nbw.c").read_text().replace("nbw", "mine")
        bench = bench_with(pair("mine"))
        bench.build("--plugin", self.write("my.c", source))
        self.assertEqual(bench.observe().count("torn=0"), 5)


class Table(Case):
    costs = read_costs(TABLE)

    def test_it_matches_the_code(self):
        fresh, stretches = measure(Path(FOLDER.name), "measuring", HERTZ, ())
        self.assertEqual(mismatches(self.costs, fresh, stretches), [], "run tools/measure_avr.py")
        for key in "ctdbp.writer_activate", "hsf.expire", "ct.send":
            stale = fresh | {(key, "base"): fresh[key, "base"] + 40}
            self.assertEqual(mismatches(stale, fresh, stretches), [key])

    def test_it_has_each_point_that_one_core_can_reach(self):
        self.assertEqual({key for key, _ in self.costs}, {*cost_points().values()} - OUT_OF_REACH)

    def test_it_predicts_systems_that_it_was_not_fitted_to(self):
        """bench/avr.py takes many more. A job that ends just as an interrupt comes can be far off."""
        errors = []
        for kernel in MAKERS:
            for seed, both in islice(held_out(kernel, BENCHES[kernel]), 5):
                self.assertLess(abs(both.overhead_error()), 0.05, (kernel, seed))
                errors += map(abs, both.response_errors().values())
        self.assertLess(sum(error > 0.03 for error in errors), len(errors) // 20, errors)


main()
