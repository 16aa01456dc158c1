"""`optimize` finds what brute force finds, and says honestly what it has proven."""
import json
import os

from harness import SCENARIOS, Case, main
from random_system import HARMONIC_PERIODS, random_system, seeds

BRUTE_FORCE = os.environ["BRUTE_FORCE"]
EXAMPLE = SCENARIOS / "plugins" / "mixed-design.yaml"
QUICK = ("--runs", 3)
OPERATIONS = ("writer_activate", "reader_activate", "write_begin", "read_begin")
PROTOCOLS = ("dbp", "ltdbp", "ctdbp", "tccp", "double-buffer", "chen", "chen-sr", "nbw",
             "rate-transition")


def dear_chip(seed):
    """Prices every protocol differently, and high enough to decide schedulability."""
    keys = [f"{protocol}.{operation}" for protocol in PROTOCOLS for operation in OPERATIONS]
    costs = {key: 1 + (seed + 3) * (index + 1) * 37 % 90 for index, key in enumerate(keys)}
    return {"name": "dear", "clock": "1MHz", "word": 2,
            "costs": costs | {"osek.post_task_hook": 15, "ports.finish": 10}}


def small_system(seed):
    cores = 1 + seed % 2
    system = random_system(
        seed, cores=cores, tasks=(3 - seed % 2, 3), signals=(3, 3), readers=2, load=(0.45, 0.85),
        offsets=0.3, long_deadlines=0.15, resources=seed % 5 == 0,
        cpu="chip.yaml" if seed % 4 < 3 else "ideal",
        **({"periods": HARMONIC_PERIODS} if seed % 3 else {}))
    for index, signal in enumerate(system["signals"]):
        signal["size"] = (4, 24, 100)[(seed + index) % 3]
        if (seed // 2 + index) % 3:
            signal["require"] = "consistency"
    for task in system["tasks"]:
        task["stack"] = 32
    return system


class Optimize(Case):
    def choices(self, *arguments, scenario=EXAMPLE):
        self.report = self.json("optimize", scenario, *QUICK, *arguments)
        return {signal["name"]: signal["protocol"] for signal in self.report["signals"]}

    def test_it_equals_brute_force(self):
        chosen, impossible = set(), 0
        for seed in seeds(30, every=True):
            self.write("chip.yaml", dear_chip(seed))
            path = self.scenario(small_system(seed))
            least = json.loads(self.tickwise(path, program=BRUTE_FORCE).stdout)
            impossible += least is None
            for objective, key in (("ram", "ram_bytes"), ("overhead", "overhead_ppb")):
                with self.subTest(seed=seed, objective=objective):
                    report = self.json("optimize", path, *QUICK, "--objective", objective,
                                       status=0 if least else 1)
                    self.assertTrue(report["proven"])
                    if least:
                        self.assertEqual((report[key], report["lower_bound"]), (least[key],) * 2)
                        chosen |= {signal["protocol"] for signal in report["signals"]}
        self.assertGreaterEqual(len(chosen), 7, chosen)
        self.assertTrue(0 < impossible < len(seeds(30, every=True)) * 2 / 3, impossible)

    def test_the_example_needs_a_mix(self):
        self.assertEqual(self.choices(), {"setpoint": "shared", "speed": "double-buffer",
                                          "status": "msrp", "frame": "nbw"})
        self.assertTrue(self.report["proven"])
        self.assertLess(self.report["ram_bytes"], self.report["given"]["ram_bytes"])
        self.assertEqual(self.report["check"]["verdict"], "pass")

    def test_what_it_writes_is_a_scenario_with_those_choices(self):
        self.write("chip.yaml", {"name": "chip", "clock": "100MHz", "word": 4})
        (self.folder / "elsewhere").mkdir()
        self.choices("-o", "elsewhere/best.yaml", "--set", "cpu=chip.yaml", "--set", "expect=[torn]")
        analysis = self.tickwise("analyze", "elsewhere/best.yaml", "--json")
        self.assertEqual(analysis.stderr, "")
        self.assertEqual([{key: signal[key] for key in ("name", "protocol", "buffers", "bytes")}
                          for signal in json.loads(analysis.stdout)["signals"]],
                         self.report["signals"])
        self.tickwise("check", "elsewhere/best.yaml", *QUICK)

    def test_choices_can_be_narrowed(self):
        self.assertEqual(set(self.choices("--protocols", "chen,tccp").values()), {"chen", "tccp"})
        kept = self.choices("--set", "signals.setpoint.protocol=ltdbp", "--keep", "setpoint")
        self.assertEqual((kept["setpoint"], kept["speed"]), ("ltdbp", "double-buffer"))

    def test_it_chooses_a_plugin_too(self):
        choices = self.choices("--plugin", EXAMPLE.with_name("triple_buffer.c"), "--protocols",
                               "chen-sr,chen,triple-buffer")
        self.assertEqual(choices["frame"], "triple-buffer")

    def test_a_protocol_that_lies_is_caught_by_the_check(self):
        text = EXAMPLE.with_name("triple_buffer.c").read_text()
        liar = self.write("liar.c", text.replace("return SLOTS;", "return 1;").encode())
        report = self.json("optimize", EXAMPLE, "--plugin", liar, status=1)
        self.assertIn("torn", report["check"]["violations"])

    def test_protocols_without_a_price_are_named(self):
        self.write("chip.yaml", {"name": "chip", "clock": "100MHz", "word": 4,
                                 "costs": {"double-buffer.writer_activate": 10}})
        self.choices("--set", "cpu=chip.yaml")
        self.assertEqual(self.report["unpriced"], ["nbw"])

    def test_it_says_why_there_is_no_design(self):
        for arguments, words in ((("--set", "tasks.control.deadline=100us"), "'control' is not sched"),
                                 (("--protocols", "tccp"), "can give 'status' consistency"),
                                 (("--set", "signals.status.require=flow"), "before it is written"),
                                 (("--protocols", "dbp,msrp"), "each choice")):
            self.assertIn(words, self.tickwise("optimize", EXAMPLE, *arguments, status=1).stdout)
            self.assertFalse((self.folder / "optimized.yaml").exists())

    def test_bad_usage(self):
        copy = self.write("copy.yaml", EXAMPLE.read_bytes())
        for arguments, words in ((("--objective", "rom"), "'ram'"), (("--keep", "sped"), "'speed'"),
                                 (("--keep", "speed"), "no protocol to keep"),
                                 (("--protocols", "tcp"), "'tccp'"), (("-o", copy), "itself")):
            self.refused(copy, words, command="optimize", arguments=arguments)
        self.refused({"tasks": [{"name": "t", "period": "1ms", "wcet": "1us"}]}, "no signals",
                     command="optimize")


main()
