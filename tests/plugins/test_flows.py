"""On seeded schedulable systems, each protocol keeps its promise with the buffers it computes."""
import json
from itertools import product

from harness import Case, main
from random_system import HARMONIC_PERIODS, random_system, seeds

IDEAL = {}
# Long enough periods for the PIC18's kernel to leave the tasks some time.
COSTLY = {"cpu": "pic18f452", "scale": 5, "load": (0.2, 0.7)}
PERIODIC = {"offsets": 0.4}
MIXED = {"offsets": 0.4, "sporadic": 0.4, "equal_priorities": True, "non_preemptible": 0.15}
GENERAL = {"longest_delay": 3, "long_deadlines": 0.6, "load": (0.6, 0.98)}


class Promises(Case):
    def promised(self, first_seed, options):
        """The next schedulable system that draws no warning, with its signals from `analyze`."""
        for seed in range(first_seed, first_seed + 100):
            system = random_system(seed, **options)
            done = self.tickwise("analyze", self.scenario(system), "--json", status=(0, 1, 2))
            if done.returncode == 0 and "signals" in system and "warning" not in done.stderr:
                return system, json.loads(done.stdout)["signals"]
        self.fail(f"no system is fit for {options}: {done.stderr}")

    def hold(self, protocol, count=2, releases=(PERIODIC, MIXED), **options):
        """Checks `count` systems of each kind, bounds included, and gives all their signals."""
        signals = []
        kinds = list(product(seeds(count), ("alarms", "dispatcher"), (IDEAL, COSTLY), releases))
        for number, (_, activation, costs, release) in enumerate(kinds):
            system, planned = self.promised(100 * number, costs | release | options | {
                "protocol": protocol, "activation": activation})
            self.write(f"{protocol}/{number}.yaml", system)
            signals += planned
        reports = self.json("check", protocol, "--runs", 4, "--jobs", 1, status=(0, 1))["scenarios"]
        self.assertEqual(len(reports), len(kinds))
        for report in reports:
            self.assertEqual(report["verdict"], "pass",
                             f"{report}\n{(self.folder / report['file']).read_text()}")
            self.assertGreater(report["reads"], 0)
        return signals


class OneCore(Promises):
    def test_ltdbp(self):
        self.hold("ltdbp")

    def test_ctdbp(self):
        self.hold("ctdbp")

    def test_ctdbp_with_interrupts_suspended(self):
        self.hold("ctdbp-suspend")

    def test_tccp(self):
        self.hold("tccp")

    def test_dbp(self):
        self.hold("dbp", runnables=0.3)

    def test_double_buffer(self):
        self.hold("double-buffer", readers=1, signals=(1, 2))

    def test_long_delays_and_several_live_jobs(self):
        for protocol in ("dbp", "tccp", "chen-sr"):
            signals = self.hold(protocol, 1, **GENERAL)
            self.assertGreater(max(signal["buffers"] for signal in signals), 4)

    def test_rate_transition(self):
        self.hold("rate-transition", releases=(PERIODIC,), periods=HARMONIC_PERIODS)

    def test_consistency(self):
        for protocol in ("chen", "nbw"):
            self.hold(protocol, 1, require="consistency")


class AcrossCores(Promises):
    SPREAD = {"cores": 3, "tasks": (1, 3)}

    def test_chen_sr(self):
        self.hold("chen-sr", 2, longest_delay=2, long_deadlines=0.3, **self.SPREAD)

    def test_rate_transition(self):
        self.hold("rate-transition", releases=(PERIODIC,), periods=HARMONIC_PERIODS,
                  signals=(1, 2), readers=2, **self.SPREAD)

    def test_consistency(self):
        for protocol in ("chen", "nbw"):
            self.hold(protocol, 1, require="consistency", **self.SPREAD)


main()
