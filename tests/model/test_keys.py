"""The keys of a scenario, their defaults, and what is refused."""
from harness import main
from reading import TASK, ReaderCase


def tasks(*items):
    return "unit: ns\ntasks:\n" + "".join(f"  - {{{item}, wcet: 1}}\n" for item in items)


class TopLevel(ReaderCase):
    def test_defaults(self):
        model = self.model(TASK)
        self.has(model["scenario scenario"], "duration_ns=20000000", "seed=1", "execution=0")
        self.has(model["ecu ecu"], "kernel=osek cpu=ideal cores=1", "activation=0", "tick=0")
        self.has(model["task a"], "period=10000000 deadline=10000000 activations=1 offset=0",
                 "server=none preemptible=1 bcet=1000000 wcet=1000000")

    def test_values_in_any_letter_case(self):
        model = self.model(TASK + "name: N\nkernel: OSEK\ncpu: PIC18F452\nactivation: Dispatcher\n"
                           "execution: RANDOM\ntick: 1MS\nexpect: [Flow, LOST-ACTIVATION]\n"
                           "seed: 18446744073709551615")
        self.has(model["scenario N"], "execution=2 expect=flow expect=lost-activation")
        self.has(model["ecu ecu"], "cpu=pic18f452", "activation=1", "tick=10000")

    def test_errors_have_a_place_and_the_nearest_name(self):
        self.rejects("tasks:\n  - {name: a, peroid: 10ms, wcet: 1ms}",
                     "scenario.yaml:2:15: unknown key 'peroid'; did you mean 'period'?")
        self.rejects("taks: []", ":1:1:", "'tasks'")
        self.rejects(TASK + "kernel: osec", ":2:9:", "'osek'")
        self.rejects(TASK + "cpu: pic18f425", "'pic18f452'")
        self.rejects(TASK + "expect: [deadlok]", "'deadlock'")

    def test_refusals(self):
        self.rejects(TASK + "version: 2\nnovelty: 1", "version 2", "upgrade")
        self.rejects(TASK + "seed: 18446744073709551616", "'seed'")
        self.rejects(TASK + "seed: -1", "'seed'")
        self.rejects(TASK + "cores: 1.5", "whole number")
        self.rejects(TASK + "duration: 0", "more than zero")
        self.rejects(TASK + "duration:", "'duration'", "empty")
        self.rejects("name: x", "at least one task")
        self.rejects("tasks: {name: a}", "a list")
        self.rejects("- a", "'tasks:'")

    def test_what_the_kernel_lacks(self):
        self.rejects(TASK + "scheduler: edf", "osek kernel has no EDF")
        self.rejects(TASK + "servers: [{name: s, period: 2ms, budget: 1ms}]", "has no servers")

    def test_ecus_inherit_from_the_top_level(self):
        model = self.model("""
            cores: 2
            ecus:
              - {name: x, drift: -1.5ppm}
              - {name: y, cpu: pic18f452, cores: 3, drift: 20, clock_offset: 30cycles}
            tasks: [{name: a, ecu: y, core: 2, period: 1ms, wcet: 1us}]
            """)
        self.has(model["ecu x"], "cores=2 first_core=0", "drift_ppb=-1500")
        self.has(model["ecu y"], "cores=3 first_core=2", "clock_offset_ns=3000 drift_ppb=20000")
        self.has(model["task a"], "period=10000", "ecu=1 core=2", "wcet=10")
        self.rejects(TASK + "ecus: [{name: x}, {name: y}]", "'ecu' is missing")
        self.rejects(TASK + "ecus: [{name: x, drift: 2%}]", "ppm")


class Tasks(ReaderCase):
    def test_deadline_monotonic_with_ties_in_order(self):
        model = self.model(tasks("name: a, period: 9", "name: b, period: 20, deadline: 5",
                                 "name: c, period: 9", "name: d, period: 1, deadline: none"))
        self.assertEqual([model[f"task {name}"].split()[0] for name in "abcd"],
                         ["priority=3", "priority=4", "priority=2", "priority=1"])

    def test_priorities_for_all_or_none(self):
        self.has(self.model(tasks("name: a, period: 9, priority: -3"))["task a"], "priority=-3")
        self.rejects(tasks("name: a, period: 9, priority: 0", "name: b, period: 9"),
                     "'b' has no priority")

    def test_activations_cover_the_deadline(self):
        for deadline, activations in (10, 1), (11, 2), (30, 3):
            model = self.model(tasks(f"name: a, period: 10, deadline: {deadline}"))
            self.has(model["task a"], f"activations={activations}")

    def test_releases(self):
        model = self.model(tasks("name: s, min_gap: 5, max_gap: 8, offset: 2, jitter: 1",
                                 "name: l, arrivals: [3, 10, 14]", "name: o, arrivals: [7]"))
        self.has(model["task s"], "sporadic period=5 deadline=5", "offset=2 jitter=1 max_gap=8")
        self.has(model["task l"], "listed period=4 deadline=4", "offset=3",
                 "arrival=3 arrival=10 arrival=14")
        self.has(model["task o"], "period=none deadline=none activations=1")

    def test_refusals(self):
        for keys, word in [("", "needs a 'period'"), (", period: 0", "at least one cycle"),
                           (", period: 1, min_gap: 1", "exclude"),
                           (", period: 1, max_gap: 1", "'min_gap'"),
                           (", min_gap: 2, max_gap: 1", "at least 'min_gap'"),
                           (", arrivals: [2, 2]", "later"), (", arrivals: [2], offset: 1", "exclude"),
                           (", period: 1, core: 1", "count from 0"),
                           (", period: 1, bcet: 2", "best case"),
                           (", period: 1, server: s", "no server named 's'"),
                           (", period: 1, preemptible: maybe", "'maybe'")]:
            self.rejects(tasks("name: a" + keys), word)
        self.rejects(tasks("name: a, period: 1", "name: a, period: 2"), ":4:", "already")
        self.rejects(tasks('name: "a\\nb", period: 1'), "line breaks")
        self.rejects(tasks("period: 1"), "'name' is missing")


class Duration(ReaderCase):
    def duration(self, scenario, expected):
        self.has(self.model(scenario)["scenario scenario"], f"duration_ns={expected}")

    def test_largest_offset_and_two_hyperperiods(self):
        self.duration(tasks("name: a, period: 4, offset: 5", "name: b, period: 6"), 29)

    def test_runnables_count(self):
        self.duration("tasks: [{name: a, period: 4ns, runnables: [{name: r, period: 12ns, wcet: 0}]}]",
                      24)

    def test_listed_jobs_reach_their_deadlines(self):
        self.duration(tasks("name: a, period: 4", "name: b, arrivals: [0, 100], deadline: 10"), 120)

    def test_a_long_one_is_cut_with_a_note(self):
        scenario = tasks("name: a, period: 1000003", "name: b, period: 1000033",
                         "name: c, period: 1000037")
        self.duration(scenario, 300_000_000_000)
        self.assertIn("cut to 300 s", self.describe(scenario).stderr)
        overflowing = scenario + "  - {name: d, period: 1000039, wcet: 1}"
        self.assertIn("overflows", self.describe(overflowing).stderr)
        self.assertEqual(self.describe(overflowing + "\nduration: 1s").stderr, "")

    def test_a_default_that_cannot_be_cut_gets_a_note(self):
        late = "tasks: [{name: a, period: 1ms, wcet: 0}, {name: b, wcet: 0, arrivals: [1000000s]}]"
        self.assertIn("1000 million releases", self.describe(late).stderr)
        ticking = "tasks: [{name: a, period: 100s, wcet: 0}]\ntick: "
        self.assertIn("200 million releases and ticks", self.describe(ticking + "1us").stderr)
        self.assertEqual(self.describe(ticking + "1ms").stderr, "")


class Signals(ReaderCase):
    TASKS = tasks("name: a, period: 1", "name: b, period: 1", "name: c, period: 1") + "signals:\n"

    def test_keys(self):
        model = self.model("protocol: CTDBP\n" + self.TASKS + """
          - {name: x, writer: a, readers: b}
          - {name: y, writer: B, readers: [{task: a, delay: 2}, {task: c, order: signal}],
             size: 9, buffers: 2, require: consistency, protocol: Chen}""")
        self.has(model["signal x"], "protocol=ctdbp size=4 buffers=0 requires_flow=1 writer=0")
        self.has(model["signal y"], "protocol=chen size=9 buffers=2 requires_flow=0 writer=1")
        self.has(model["reader y#0"], "task=0 delay=2 signalled=0")
        self.has(model["reader y#1"], "task=2 delay=0 signalled=1")

    def test_loops_need_a_delay(self):
        ring = self.TASKS + """
          - {name: x, writer: a, readers: [b]}
          - {name: y, writer: b, readers: [c]}
          - {name: z, writer: c, readers: [%s]}"""
        self.rejects(ring % "b", ": b -(y)-> c -(z)-> b;", "delay: 1")
        self.rejects(ring % "c", ": c -(z)-> c;")
        self.describe(ring % "{task: a, delay: 1}, {task: c, delay: 1}")

    def test_two_paths_to_one_task_are_no_loop(self):
        self.describe(self.TASKS + """
          - {name: x, writer: a, readers: [b, c]}
          - {name: y, writer: b, readers: [c]}""")

    def test_refusals(self):
        self.rejects(self.TASKS + "- {name: x, writer: a, readers: [b, b]}", "already a reader")
        self.rejects(self.TASKS + "- {name: x, writer: a, readers: [bb]}", "did you mean 'b'")
        self.rejects(self.TASKS + "- {name: x, writer: a}", "'readers' is missing")
        self.rejects(self.TASKS + "- {name: x, writer: a, readers: [b], size: 0}", "'size'")

    def test_names_that_differ_in_case_alone_must_be_exact(self):
        scenario = tasks("name: ab, period: 1", "name: AB, period: 1")
        scenario += "signals: [{name: x, writer: %s, readers: []}]"
        self.has(self.model(scenario % "AB")["signal x"], "writer=1")
        self.rejects(scenario % "Ab", "no task named 'Ab'")


if __name__ == "__main__":
    main()
