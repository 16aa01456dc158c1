"""The CT kernel on small programs whose outcome was worked out from the paper."""
import textwrap

from harness import MS, SCENARIOS, Case, main

EXAMPLES = SCENARIOS / "ct"


class Ct(Case):
    def program(self, text, *arguments, **options):
        return self.simulate("kernel: ct\nunit: ms\n" + textwrap.dedent(text), *arguments, **options)

    def finishes(self):
        return dict(self.rows("SELECT task, finish_ns / 1e6 FROM jobs"))

    def events(self, kind, columns):
        return self.rows(f"SELECT {columns} FROM events WHERE kind = ? ORDER BY id", kind)

    def deadlock(self):
        (found,) = self.rows("SELECT time_ns / 1e6, detail FROM violations WHERE kind = 'deadlock'")
        return found


class Examples(Ct):
    def test_all_pass_check(self):
        self.tickwise("check", EXAMPLES, "--runs", 20)

    def test_the_two_comparisons(self):
        for comparison, order, preempted in [("occam", "ABCDEF", ""), ("component", "ADBECF", "B")]:
            report = self.simulate(EXAMPLES / f"priorities-{comparison}.yaml")
            self.assertEqual("".join(self.rows("SELECT task FROM jobs ORDER BY finish_ns")), order)
            self.assertEqual("".join(task["name"] for task in report["tasks"] if task["preemptions"]),
                             preempted)

    def test_the_three_modes(self):
        self.simulate(EXAMPLES / "alt-modes.yaml")
        self.assertEqual("".join(self.events("receive", "object"))[:18], "aaaaaa" "abcabc" "bbbbbb")

    def test_the_most_urgent_waiter_wins_and_not_the_first(self):
        self.simulate(EXAMPLES / "most-urgent-waiter.yaml")
        self.assertEqual(self.events("block", "task")[:3], ["low", "middle", "high"])
        self.assertEqual(self.events("send", "task"), ["high", "middle", "low"])

    def test_a_rendezvous_overrules_priorities(self):
        self.simulate(EXAMPLES / "rendezvous-overrules-priorities.yaml", status=1)
        self.assertEqual(self.finishes(), {"middle": 6, "high": 9, "low": 9})

    def test_overwriting_channels_lose_flow_but_never_tear(self):
        loops = EXAMPLES / "control-loops.yaml"
        self.simulate(loops, status=1)
        self.assertEqual(self.rows("SELECT DISTINCT kind FROM violations"), ["flow"])
        stale = """SELECT count(*) FROM reads r WHERE got != (SELECT coalesce(max(instance), 0)
                   FROM writes w WHERE w.signal = r.signal AND w.id <= r.event_id)"""
        self.assertEqual(self.rows(stale), [0])
        self.tickwise("check", loops, "--protocol", "dbp", "--set", "expect=null", "--runs", 50)

    def test_the_philosophers_are_named(self):
        self.simulate(EXAMPLES / "philosophers.yaml", status=1)
        for i, name in enumerate(["plato", "kant", "hume", "locke", "mill"]):
            right = (i + 1) % 5 + 1
            self.assertIn(f"{name} waits to send on take{right}, which needs fork{right}",
                          self.deadlock()[1])

    def test_one_left_handed_philosopher_ends_the_deadlock(self):
        self.simulate(EXAMPLES / "philosophers.yaml",
                      "--set", "tasks.mill.body.0.forever.1.send=take1",
                      "--set", "tasks.mill.body.0.forever.2.send=take5")

    def test_commstime_counts(self):
        self.simulate(EXAMPLES / "commstime.yaml")
        numbers = self.rows("SELECT value FROM events WHERE kind = 'receive' AND object = 'd'")
        self.assertEqual(numbers, list(range(1, 101)))


class Preemption(Ct):
    def start_of_high(self, body, offset=2):
        self.program(f"tasks: [{{name: high, offset: {offset}, wcet: 1}}, {{name: low, body: {body}}}]")
        return self.rows("SELECT start_ns / 1e6 FROM jobs WHERE task = 'high'")[0]

    def test_work_is_not_preempted(self):
        self.assertEqual(self.start_of_high("[work: 4, work: 4]"), 8)

    def test_leaving_the_outermost_section_preempts(self):
        self.assertEqual(self.start_of_high("[work: 4, atomic, work: 4]"), 4)
        self.assertEqual(self.start_of_high("[atomic: [work: 3, atomic, yield, work: 2], work: 4]"), 5)

    def test_a_release_at_the_instant_of_leaving_counts(self):
        self.assertEqual(self.start_of_high("[work: 2, atomic, work: 4]"), 2)

    def test_a_job_that_ends_at_that_instant_ends_first(self):
        self.start_of_high("[work: 2, atomic]")
        self.assertEqual(self.finishes(), {"low": 2, "high": 3})

    def test_jobs_queue(self):
        self.program("tasks: [{name: a, period: 2, deadline: 9, body: [work: 1, sleep: 2]}]\n"
                     "duration: 10")
        self.assertEqual(self.rows("SELECT finish_ns / 1e6 FROM jobs"), [3, 6, 9, None, None])


class Constructs(Ct):
    def test_they_nest_deeply(self):
        step = "work: 1"
        for verb in ["par", "seq", "pripar"] * 8:
            step = f"{verb}: [{step}, work: 1]"
        for comparison in ("occam", "component"):
            self.program(f"comparison: {comparison}\ntasks: [{{name: a, body: [{step}]}}]")
            self.assertEqual(self.finishes(), {"a": 25})

    def test_only_children_of_parallel_constructs_have_stacks(self):
        def stacks(body):
            scenario = self.scenario(f"{{kernel: ct, tasks: [{{name: a, body: {body}}}]}}")
            return self.json("analyze", scenario)["memory"]["stacks"]
        self.assertEqual(stacks("[seq: [yield, alt: [skip: [seq: [yield]]]]]"), 1)
        self.assertEqual(stacks("[par: [yield, pripar: [yield, yield]], par: [yield]]"), 5)


class Channels(Ct):
    def test_an_overwriting_channel_drops_the_oldest(self):
        self.program("""
            channels: [{name: c, capacity: 2, overwrite: true}]
            tasks:
              - {name: a, body: [{repeat: 5, do: [send: c]}]}
              - {name: b, body: [receive: c, receive: c]}""")
        self.assertEqual(self.events("overwrite", "value"), [1, 2, 3])
        self.assertEqual(self.events("receive", "value"), [4, 5])
        self.assertEqual(self.rows("SELECT level FROM levels")[-3:], [2, 1, 0])

    def test_a_rendezvous_names_both_partners(self):
        self.program("channels: [c]\ntasks: [{name: a, body: [send: c]}, "
                     "{name: b, offset: 3, body: [receive: c]}]")
        self.assertEqual(self.events("rendezvous", "task, value"), [("a", 1), ("b", 0)])
        self.assertEqual(self.rows("SELECT task, object, end_ns FROM spans"), [("a", "c", 3 * MS)])

    def test_the_mode_changes_between_selections(self):
        self.program("""
            channels: [a, b]
            tasks:
              - {name: urgent, daemon: true, body: [forever: [receive: b]]}
              - {name: other, daemon: true, body: [forever: [receive: a]]}
              - name: chooser
                body: [{repeat: 6, do: {alt: [send: a, send: b], mode: [preference, prialt, prialt]}}]
            """)
        self.assertEqual("".join(self.events("send", "object")), "baabaa")


class View(Ct):
    def test_it_shows_waits_rendezvous_and_lost_messages(self):
        self.program("""
            duration: 20
            channels: [meet, {name: box, overwrite: true}]
            tasks:
              - {name: a, body: [receive: meet, work: 2, send: box, work: 2, send: box, work: 2]}
              - {name: b, offset: 8, body: [send: meet]}""")
        picture = self.tickwise("view", self.trace, "--print", "--ascii").stdout
        self.assertRegex(picture, r"\^ +\* +!\n a +meetb+#+\n")
        self.assertRegex(picture, r"\nbox +8+\n")


class Timers(Ct):
    def test_pace_does_not_drift_and_sleep_does(self):
        for verb, end in [("pace", 31), ("sleep", 33)]:
            self.program(f"tasks: [{{name: a, body: [{{repeat: 3, do: [{verb}: 10, work: 1]}}]}}]")
            self.assertEqual(self.finishes(), {"a": end})

    def test_a_tick_rounds_timers_up(self):
        self.program("tick: 4\ntasks: [{name: a, body: [sleep: 1, alt: [timeout: 5]]}]")
        self.assertEqual(self.finishes(), {"a": 12})

    def test_a_loop_in_which_no_time_passes_is_stopped(self):
        scenario = self.scenario("{kernel: ct, tasks: [{name: a, body: [forever: [yield]]}]}")
        done = self.tickwise("run", scenario, "--no-trace", status=3)
        self.assertIn("no time passed", done.stdout + done.stderr)


class Deadlock(Ct):
    def test_the_default_duration_reaches_one_that_comes_late(self):
        for first, second, time in [("{repeat: 5, do: [sleep: 1000]}", "yield", 5000),
                                    ("{alt: [timeout: 4000]}", "{par: [pace: 9000]}", 13000),
                                    ("work: 900", "work: 900", 2700)]:
            with self.subTest(first):
                self.program(f"""
                    channels: [c, d]
                    tasks:
                      - {{name: p, body: [{first}, send: c]}}
                      - {{name: q, body: [receive: c, {second}, send: d]}}
                      - {{name: r, body: [receive: d, work: {900 * (first == second)}, receive: d]}}""", status=1)
                self.assertEqual(self.deadlock()[0], time)

    def test_it_is_found_while_others_run_on(self):
        self.program("""
            channels: [x, y]
            tasks:
              - {name: busy, period: 1, wcet: 0.5}
              - {name: a, body: [work: 0.25, send: x, receive: y]}
              - {name: b, offset: 2, body: [send: y, receive: x]}""", status=1)
        self.assertEqual(self.deadlock(), (2.5, "a waits to send on x, which needs b; "
                                                "b waits to send on y, which needs a"))

    def test_a_partner_that_comes_after_the_end_is_none(self):
        for partner in ("offset: 20, body: [send: c]", "body: [sleep: 20, send: c]"):
            self.program("duration: 10\nchannels: [c]\n"
                         f"tasks: [{{name: a, body: [receive: c]}}, {{name: b, {partner}}}]")

    def test_a_partner_that_has_ended_is_named(self):
        self.program("channels: [c]\ntasks: [{name: a, body: [receive: c, receive: c]}, "
                     "{name: b, body: [send: c]}]", status=1)
        self.assertEqual(self.deadlock()[1], "a waits to receive from c, which needs b (ended)")

    def test_a_daemon_may_wait_to_receive_but_not_to_send(self):
        for verb, status in [("receive", 0), ("send", 1)]:
            self.program(f"channels: [c]\ntasks: [{{name: a, daemon: true, body: [{verb}: c]}}]",
                         status=status)

    def test_an_alternative_without_an_open_guard_stops(self):
        self.program("tasks: [{name: a, body: [alt: [{skip: [], when: false}]]}]", status=1)
        self.assertIn("all conditions are false", self.deadlock()[1])

    def test_one_branch_can_be_stuck_alone(self):
        self.program("""
            duration: 10
            channels: [c]
            tasks: [{name: a, body: [par: [receive: c, forever: [sleep: 1]]]}]""", status=1)

    def test_branches_are_told_apart(self):
        self.program("""
            duration: 10
            channels: [x, y]
            tasks:
              - name: main
                body:
                  - par:
                      - forever: [sleep: 1]
                      - {name: left, do: [send: x, receive: y]}
                      - pripar: [work: 1, [send: y, receive: x]]""", status=1)
        self.assertEqual(self.deadlock()[1], "main.left waits to send on x, which needs main.3.2; "
                                             "main.3.2 waits to send on y, which needs main.left")

    def test_a_branch_that_is_yet_to_start_can_help(self):
        for first, status in [("sleep: 20", 0), ("receive: never", 1)]:
            self.program(f"""
                duration: 10
                channels: [c, never]
                tasks:
                  - {{name: a, body: [receive: c]}}
                  - {{name: b, body: [par: [{first}, yield], par: [send: c]]}}""", status=status)
        self.assertIn("a waits to receive from c, which needs b.1 (not running)", self.deadlock()[1])


main()
