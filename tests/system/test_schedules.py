"""Schedules of the OSEK kernel, against values from paper and against a step-by-step model."""
import random

from harness import Case, main
from random_system import seeds


def reference(tasks, duration):
    """The finish of each job by fixed priorities, one millisecond at a time."""
    queue, running, finishes = [], None, {}
    for now in range(duration):
        for index, task in enumerate(tasks):
            job, rest = divmod(now - task["offset"], task["period"])
            if job >= 0 and rest == 0 and sum(one[0] == index for one in queue) < task["activations"]:
                queue.append([index, job + 1, task["wcet"]])
        if queue and (running is None or tasks[running[0]]["preemptible"]):
            running = max(queue, key=lambda one: tasks[one[0]]["priority"])
        if running:
            running[2] -= 1
            if running[2] == 0:
                queue.remove(running)
                if now + 1 < duration:
                    finishes[tasks[running[0]]["name"], running[1]] = now + 1
                running = None
    return finishes


class Schedules(Case):
    def run_ms(self, duration, *tasks, status=0, **keys):
        return self.simulate({"unit": "ms", "duration": duration, "tasks": list(tasks), **keys}, status=status)

    def finishes(self, task):
        return self.rows("SELECT finish_ns / 1e6 FROM jobs WHERE task = ? ORDER BY job", task)

    def test_random_systems_match_the_model(self):
        for seed in seeds(40):
            rng = random.Random(seed)
            tasks = [{"name": f"t{i}", "period": rng.randint(4, 30), "offset": rng.randrange(9),
                      "wcet": rng.randint(1, 5), "priority": rng.randint(1, 3), "activations": rng.randint(1, 3),
                      "preemptible": rng.random() < 0.8} for i in range(rng.randint(2, 6))]
            self.run_ms(200, *tasks, status=(0, 1))
            found = self.rows("SELECT task, job, finish_ns / 1000000 FROM jobs WHERE finish_ns NOT NULL")
            self.assertEqual({(task, job): end for task, job, end in found}, reference(tasks, 200), seed)

    def test_the_worst_response_may_be_a_later_job_s(self):
        self.run_ms(700, {"name": "a", "period": 70, "wcet": 26},
                    {"name": "b", "period": 100, "deadline": 200, "wcet": 62})
        self.assertEqual(self.finishes("b"), [114, 202, 316, 404, 518, 606, 694])

    def test_a_job_that_ends_at_its_next_release_is_on_time(self):
        for activation in "alarms", "dispatcher":
            self.run_ms(13, {"name": "fast", "period": 2, "wcet": 1}, {"name": "slow", "period": 4, "wcet": 2},
                        activation=activation)
            self.assertEqual(self.finishes("slow"), [4, 8, 12, None])

    def test_a_miss_is_dated_at_the_deadline_even_if_the_job_never_ends(self):
        report = self.run_ms(12, {"name": "late", "period": 100, "deadline": 10, "wcet": 15},
                             {"name": "low", "period": 100, "offset": 2, "wcet": 1}, status=1)
        self.assertEqual(self.rows("SELECT kind, time_ns, task, job FROM violations"),
                         [("deadline", 10_000_000, "late", 1)])
        self.assertEqual([task["preemptions"] for task in report["tasks"]], [0, 0])

    def test_a_release_past_the_activations_is_lost(self):
        self.run_ms(25, {"name": "a", "period": 10, "deadline": 30, "activations": 1, "wcet": 12}, status=1)
        self.assertEqual(self.rows("SELECT kind, time_ns, job FROM violations"), [("lost-activation", 10_000_000, 2)])

    def test_a_tick_delays_a_release_but_not_its_deadline(self):
        self.run_ms(9, {"name": "a", "period": 3, "wcet": 0.5}, tick=2)
        self.assertEqual(self.rows("SELECT release_ns / 1e6, start_ns / 1e6 FROM jobs"), [(0, 0), (3, 4), (6, 6)])

    def test_the_dispatcher_keeps_offsets_and_takes_sporadic_releases(self):
        tasks = ({"name": "a", "period": 4, "offset": 9, "wcet": 1}, {"name": "b", "period": 6, "offset": 1, "wcet": 2},
                 {"name": "c", "arrivals": [0.5, 13, 20], "wcet": 0.25})
        schedules = []
        for activation in "alarms", "dispatcher":
            self.run_ms(60, *tasks, activation=activation)
            schedules.append(self.rows("SELECT * FROM jobs"))
        self.assertEqual(*schedules)
        self.assertEqual(self.finishes("a")[:2], [10, 14])

    def test_a_ceiling_holds_back_its_users_only(self):
        section = [{"lock": "r"}, {"work": 4}, {"unlock": "r"}]
        self.run_ms(20, {"name": "low", "period": 20, "priority": 1, "body": section},
                    {"name": "user", "period": 20, "offset": 1, "priority": 2, "body": section},
                    {"name": "top", "period": 20, "offset": 2, "priority": 3, "wcet": 1}, resources=[{"name": "r"}])
        self.assertEqual([self.finishes(task) for task in ("top", "low", "user")], [[3], [5], [9]])

    def test_an_interrupt_lands_inside_a_cost_unless_that_is_masked(self):
        tasks = ({"name": "low", "period": 20, "priority": 1, "wcet": 1},
                 {"name": "high", "period": 20, "offset": 2, "priority": 2, "wcet": 1})
        for key, start in ("script.step", 2), ("osek.terminate_task", 4):
            self.write("cpu.yaml", {"name": "cpu", "clock": "1kHz", "word": 1, "costs": {key: 3}})
            self.run_ms(20, *tasks, cpu="cpu.yaml")
            self.assertEqual(self.rows("SELECT start_ns / 1e6 FROM jobs WHERE task = 'high'"), [start])

    def test_ten_tasks_give_the_responses_that_other_simulators_do(self):
        work = {1: 0.1, 2: 0.2, 5: 0.4, 10: 0.9, 20: 1.6, 50: 4, 100: 8, 200: 14, 500: 25, 1000: 50}
        self.run_ms(1000, *({"name": f"t{period}", "period": period, "wcet": wcet} for period, wcet in work.items()))
        self.assertEqual(self.rows("SELECT count(*), sum(finish_ns - release_ns), max(finish_ns - release_ns) FROM jobs"),
                         [(1888, 1_840_500_000, 276_500_000)])


main()
