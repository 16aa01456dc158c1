"""`analyze` against the textbook tests, worked out here by brute force."""
import math
import random

from harness import SCENARIOS, Case, main
from random_system import seeds


def supply(period, budget, window):
    """Shin and Lee's bound for a periodic resource."""
    whole, rest = divmod(max(0, window - 2 * (period - budget)), period)
    return whole * budget + min(rest, budget)


def passes_by_priority(tasks, period, budget):
    """`tasks` are (wcet, deadline, period), the most urgent first."""
    return all(any(sum(math.ceil(window / t) * c for c, _, t in tasks[:index + 1])
                   <= supply(period, budget, window) for window in range(1, task[1] + 1))
               for index, task in enumerate(tasks))


def passes_by_demand(tasks, period, budget):
    length = math.lcm(period, *(t for _, _, t in tasks))
    return sum(length // t * c for c, _, t in tasks) <= length // period * budget and all(
        sum(max(0, (window - d) // t + 1) * c for c, d, t in tasks) <= supply(period, budget, window)
        for window in range(3 * length))


def scenario(tasks, **keys):
    server = {"server": "S"} if "servers" in keys else {}
    return {"kernel": "hsf", "unit": "ns", "duration": 1000, "tasks": [
        {"name": f"t{index}", "wcet": c, "deadline": d, "period": t} | server
        for index, (c, d, t) in enumerate(tasks)]} | keys


class Analysis(Case):
    def servers(self, report, key):
        return [server[key] and server[key] / 1e6 for server in report["servers"]]

    def test_smallest_budgets(self):
        for seed in seeds(40):
            rng = random.Random(seed)
            period, scheduler = rng.choice((10, 12, 20)), ("fp", "edf")[seed % 2]
            tasks = sorted(((rng.randint(1, t // 4), rng.randint(t // 2, t), t)
                            for t in rng.choices((30, 40, 60, 120), k=rng.randint(1, 4))),
                           key=lambda task: task[1])
            passes = passes_by_demand if scheduler == "edf" else passes_by_priority
            smallest = next((q for q in range(1, period + 1) if passes(tasks, period, q)), None)
            with self.subTest(seed=seed):
                report = self.analyze(scenario(tasks, scheduler=scheduler, servers=[
                    {"name": "S", "period": period, "budget": period // 2}]))
                self.assertEqual(report["servers"][0]["min_budget_ns"], smallest)
                self.assertEqual(report["schedulable"], passes(tasks, period, period // 2))

    def test_processor_demand_on_a_whole_core(self):
        verdicts = []
        for seed in seeds(40):
            rng = random.Random(seed)
            tasks = [(rng.randint(1, t // 2), rng.randint(t // 2, 3 * t // 2), t)
                     for t in rng.choices((6, 8, 10, 12, 15), k=3)]
            verdicts.append(passes_by_demand(tasks, 1, 1))
            self.assertEqual(self.analyze(scenario(tasks, scheduler="edf"))["schedulable"],
                             verdicts[-1], tasks)
        self.assertEqual(set(verdicts), {False, True})

    def test_a_full_core_with_a_vast_hyperperiod(self):
        tasks = [(half, 2 * half, 2 * half) for half in (10_000_019, 10_000_079)]
        self.assertTrue(self.analyze(scenario(tasks, scheduler="edf"))["schedulable"])
        tasks[0] = (10_000_020, *tasks[0][1:])
        self.assertFalse(self.analyze(scenario(tasks, scheduler="edf"))["schedulable"])

    def test_blocking_under_edf(self):
        report = self.analyze(SCENARIOS / "hsf/edf.yaml")
        self.assertEqual([task["local_blocking_ns"] for task in report["tasks"]], [1_000_000, 0])
        self.assertTrue(report["schedulable"])
        self.assertFalse(self.analyze(SCENARIOS / "hsf/edf.yaml", "--set",
                                      "tasks.fast.deadline=2.9")["schedulable"])

    def test_the_global_test_of_each_mix(self):
        """S1 has 20 in 50 ms and S2 20 in 60 ms, and each has a section of 15 ms."""
        for first, second, kind, responses in (("hsrp", "hsrp", "idling", [50, 140]),
                                               ("hsrp-payback", "hsrp-payback", "idling", [50, 90]),
                                               ("sirap", "sirap", "idling", [35, 40]),
                                               ("sirap", "hsrp", "idling", [35, 75]),
                                               ("sirap", "sirap", "deferrable", [35, 60])):
            with self.subTest(first=first, second=second, kind=kind):
                report = self.analyze(SCENARIOS / "hsf/figure-4-hsrp.yaml",
                                      "--set", f"servers.S1.protocol={first}",
                                      "--set", f"servers.S2.protocol={second}",
                                      "--set", f"servers.S1.kind={kind}")
                self.assertEqual(self.servers(report, "response_ns"), responses)
                self.assertEqual(self.servers(report, "blocking_ns"), [15, 0])

    def test_the_local_test_of_each_protocol_and_kind(self):
        """t1 needs 10 ms, after a section of 15 ms, and two gaps of 30 ms come first."""
        for protocol, kind, response in (("hsrp", "idling", 115), ("hsrp", "polling", 135),
                                         ("hsrp-payback", "idling", 130), ("sirap", "idling", 130)):
            with self.subTest(protocol=protocol, kind=kind):
                report = self.analyze(SCENARIOS / "hsf/figure-4-hsrp.yaml",
                                      "--set", f"servers.S1.protocol={protocol}",
                                      "--set", f"servers.S1.kind={kind}")
                self.assertEqual(report["tasks"][0]["response_ns"] / 1e6, response)

    def test_costs_make_budgets_and_overruns_larger(self):
        priced = self.analyze(SCENARIOS / "hsf/open-system.yaml")
        free = self.analyze(SCENARIOS / "hsf/open-system.yaml", "--set", "cpu=ideal")
        self.assertTrue(priced["schedulable"])
        self.assertEqual(self.servers(free, "overrun_ns"), [0.2, 0.4, 0.5])
        for key in ("budget_ns", "overrun_ns"):
            for more, less in zip(self.servers(priced, key), self.servers(free, key)):
                self.assertGreater(more, less)

    def test_the_messages_of_one_server_cost_every_other(self):
        table = self.write("cpu.json", {"name": "cpu", "clock": "1GHz", "word": 4,
                                        "costs": {"network.receive": 100_000}})
        system = {
            "unit": "ms", "duration": 40,
            "ecus": [{"name": "far"}, {"name": "here", "kernel": "hsf", "cpu": str(table)}],
            "network": {"links": [{"name": "wire", "bandwidth": "1Mbps", "latency": "100us",
                                   "ecus": ["far", "here"]}]},
            "servers": [{"name": "busy", "ecu": "here", "period": 10, "budget": 6},
                        {"name": "listens", "ecu": "here", "period": 20, "budget": 2}],
            "tasks": [{"name": "talker", "ecu": "far", "period": 1, "wcet": 0.1},
                      {"name": "worker", "server": "busy", "period": 40, "offset": 6, "wcet": 2},
                      {"name": "listener", "server": "listens", "period": 80, "wcet": 0.1}],
            "signals": [{"name": "x", "writer": "talker", "readers": [{"task": "listener", "delay": 1}]}]}
        self.assertGreater(self.analyze(system)["tasks"][1]["response_ns"], 10_200_000)

    def test_what_has_no_bound(self):
        def bounded(name, *arguments):
            report = self.analyze(SCENARIOS / "hsf" / name, *arguments)
            return [task["response_ns"] is not None for task in report["tasks"]]
        self.assertEqual(bounded("figure-1-deadlock.yaml"), [False, False])
        self.assertEqual(bounded("semaphore.yaml"), [False, True])
        self.assertEqual(bounded("open-system.yaml", "--set", "servers.service.overrun=0.4"),
                         [False] * 5)


main()
