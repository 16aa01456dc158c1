"""The keys by which a scenario fixes its open times."""
from harness import Case, main

TASKS = [{"name": "a", "min_gap": 10, "max_gap": 30, "jitter": 2,
          "body": [{"work": [1, 2]}, {"work": 1}, {"work": [1, 3]}]},
         {"name": "fixed", "arrivals": [99], "wcet": 0}]


def replaying(*items):
    return {"unit": "ms", "duration": 50, "tasks": TASKS, "replay": list(items)}


class Replay(Case):
    def test_a_job_takes_its_own_pin_before_its_task_s(self):
        self.simulate(replaying({"task": "a", "job": 2, "gap": 25}, {"task": "a", "gap": "least"},
                                {"task": "a", "job": 1, "jitter": 0.5},
                                {"task": "a", "range": 2, "work": "least"},
                                {"task": "a", "job": 3, "work": 1.25}))
        self.assertEqual(
            self.rows("SELECT release_ns / 1e6, start_ns / 1e6, finish_ns / 1e6 FROM jobs ORDER BY job"),
            [(0, 0.5, 4.5), (10, 12, 16), (35, 37, 40.25), (45, 47, None)])

    def test_what_cannot_be_replayed_is_refused(self):
        for item, words in (({"task": "a", "work": 5}, "from 1 ms to 2 ms"),
                            ({"task": "a", "range": 3, "work": 1}, "no such range"),
                            ({"task": "fixed", "gap": 1}, "min_gap"),
                            ({"task": "fixed", "jitter": 1}, "no 'jitter'"),
                            ({"task": "b", "gap": 1}, "'b'"), ({"task": "a"}, "needs 'work'"),
                            ({"task": "a", "job": 0, "gap": 10}, "'job'")):
            self.refused(replaying(item), words)
        self.refused(replaying({"task": "a", "gap": 10}, {"task": "a", "gap": 11}), "the same time")


main()
