"""What `analyze` promises of seeded random systems is what their runs show."""
import copy
import json
import random

from harness import Case, main
from random_costs import random_costs
from random_system import seeds
from systems import add_signals, flat_system, served_system


def runs_wild(body):
    """A body whose work outside its critical sections is far beyond what was analysed."""
    depth = 0
    for step in body:
        depth += ("lock" in step) - ("unlock" in step)
        yield {"work": [1, 60 * step["work"][1]]} if "work" in step and depth == 0 else step


class Properties(Case):
    def vary_platform(self, system, seed):
        """Half have no costs; the others have all, or a few that are large. A third have a tick."""
        if seed % 4 >= 2:
            table = random_costs(seed, *((1.0, 6) if seed % 4 == 2 else (0.15, 100)))
            system["cpu"] = str(self.write("cpu.json", table))
        if seed % 3 == 0:
            system["tick"] = 1 + seed // 3 % 2
        return system

    def analyze_strictly(self, system):
        """The report, and whether it promises a run without any violation."""
        done = self.tickwise("analyze", self.scenario(system), "--json", status=(0, 1))
        return json.loads(done.stdout), done.returncode == 0 and "warning" not in done.stderr

    def keeps_bounds(self, system, analysis, execution, tasks):
        report = self.json("run", self.scenario(system), "--no-trace", "--set",
                           f"execution={execution}", status=(0, 1))
        self.assertFalse(set(report["violations"]) & {"exclusion", "deadlock", "kernel-error"})
        for task, bound in zip(report["tasks"], analysis["tasks"]):
            if task["name"] in tasks and bound["response_ns"] is not None:
                self.assertLessEqual(task["max_response_ns"] or 0, bound["response_ns"], task)
                self.assertFalse(bound["schedulable"] and task["misses"], task)
        return report

    def hold(self, count, make):
        accepted = 0
        for seed in seeds(count):
            with self.subTest(seed=seed):
                system = self.vary_platform(make(seed), seed)
                analysis, promised = self.analyze_strictly(system)
                accepted += promised
                everyone = {task["name"] for task in system["tasks"]}
                for execution in ("wcet", "random"):
                    report = self.keeps_bounds(system, analysis, execution, everyone)
                    if promised:
                        self.assertEqual(report["violations"], {}, report["first_violation"])
        self.assertGreater(accepted, len(seeds(count)) // 8)

    def test_servers_with_their_smallest_budgets(self):
        self.hold(100, served_system)

    def test_signals_within_and_between_servers(self):
        self.hold(60, lambda seed: add_signals(served_system(seed), seed))

    def test_flat_by_priority(self):
        self.hold(24, lambda seed: add_signals(flat_system(seed, scheduler="fp"), seed))

    def test_flat_by_deadline(self):
        self.hold(48, lambda seed: flat_system(seed, scheduler="edf"))

    def test_priority_calling_without_nesting(self):
        self.hold(36, lambda seed: flat_system(seed, scheduler="fp", protocol="priority-calling"))

    def test_an_idling_server_has_had_its_budget_by_its_bound(self):
        passed = 0
        for seed in seeds(60):
            rng = random.Random(seed)
            system = self.vary_platform(served_system(seed, duration=3000), seed)
            for server in system["servers"]:
                server |= {"period": 2 * server["period"], "budget": rng.randint(10, 14)}
            for task in system["tasks"]:
                task |= {key: task[key] // 8 + 1 for key in ("period", "min_gap") if key in task}
            analysis, _ = self.analyze_strictly(system)
            self.simulate(system, "--set", "execution=random", status=(0, 1))
            for server, bound in zip(system["servers"], analysis["servers"]):
                if server["kind"] == "idling" and bound["passes_global_test"]:
                    passed += 1
                    with self.subTest(seed=seed, server=server["name"]):
                        self.assertLessEqual(self.latest_depletion(bound), bound["response_ns"])
        self.assertGreater(passed, len(seeds(60)) // 4)

    def latest_depletion(self, server):
        """By the curve of its budget, which can reach zero before the kernel sees it."""
        ends = self.rows("""SELECT time_ns + min(budget_ns, next - time_ns) FROM (
                                SELECT *, lead(time_ns) OVER (ORDER BY id) next FROM budgets
                                WHERE server = ?) WHERE draining AND next > time_ns""", server["name"])
        return max((end - 1) % server["period_ns"] + 1 for end in ends)

    def test_a_wild_server_harms_no_other(self):
        harmed_itself = 0
        for seed in seeds(80):
            with self.subTest(seed=seed):
                system = self.vary_platform(served_system(seed), seed)
                analysis, promised = self.analyze_strictly(system)
                if not promised:
                    continue
                wild = copy.deepcopy(system)
                for server, found in zip(wild["servers"], analysis["servers"]):
                    server["budget"] = f"{found['budget_ns']}ns"
                culprit = random.Random(seed).choice(wild["servers"])["name"]
                for task in wild["tasks"]:
                    if task["server"] == culprit:
                        task["body"] = list(runs_wild(task["body"]))
                others = {task["name"] for task in wild["tasks"] if task["server"] != culprit}
                report = self.keeps_bounds(wild, analysis, "random", others)
                self.assertNotIn("budget", report["violations"])
                harmed_itself += "deadline" in report["violations"]
        self.assertGreater(harmed_itself, len(seeds(80)) // 10)


main()
