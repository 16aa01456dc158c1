"""The rules of the paper, each on a small case with known times, and the example scenarios."""
from harness import MS, SCENARIOS, Case, main


class Cartos(Case):
    def play(self, text, status=0):
        return self.simulate("kernel: cartos\nunit: ms\nduration: 30\n" + "\n".join(
            line.removeprefix(" " * 12) for line in text.splitlines()), status=status)

    def turns(self):
        return self.rows(f"SELECT task, start_ns / {MS}.0 FROM slices WHERE kind = 'task' ORDER BY 2")

    def finishes(self):
        return dict(self.rows(f"SELECT task, finish_ns / {MS}.0 FROM jobs"))

    def details(self, kind):
        return self.rows("SELECT detail FROM violations WHERE kind = ? ORDER BY id", kind)


class Scheduling(Cartos):
    def test_turns_go_downward_and_from_the_top_after_idling(self):
        self.play("""
            tasks: [{name: a, period: 20, wcet: 2}, {name: b, period: 20, wcet: 0.5},
                    {name: c, period: 20, wcet: 2}]""")
        first = [("c", 0), ("b", 1), ("a", 1.5), ("c", 2), ("a", 3)]
        self.assertEqual(self.turns(), first + [(task, time + 20) for task, time in first])

    def test_a_release_between_ticks_waits_for_one_even_when_idle(self):
        self.play("tick: 2\ntasks: [{name: a, offset: 0.5, wcet: 1}]")
        self.assertEqual(self.turns(), [("a", 2)])

    def test_without_a_tick_a_task_keeps_the_cpu(self):
        self.play("tick: none\ntasks: [{name: a, offset: 0.5, wcet: 5}, {name: b, offset: 1, wcet: 1}]")
        self.assertEqual(self.turns(), [("a", 0.5), ("b", 5.5)])

    def test_only_a_suspended_task_is_activated(self):
        self.play("""
            tasks:
              - {name: w, period: 20, wcet: 0.25}
              - {name: m, body: [activate_task: w, work: 3, activate_task: w, activate_task: w]}""")
        self.assertEqual(
            self.rows(f"SELECT job, release_ns / {MS}.0 FROM jobs WHERE task = 'w' ORDER BY job"),
            [(1, 0), (2, 3.25), (3, 20)])

    def test_an_activated_job_has_a_deadline(self):
        self.play("""
            tasks:
              - {name: w, autostart: false, deadline: 1, wcet: 2}
              - {name: m, offset: 4, body: [activate_task: w]}""", status=1)
        self.assertEqual(self.rows("SELECT kind, time_ns FROM violations"), [("deadline", 5 * MS)])

    def test_pending_jobs_run_in_order(self):
        self.play("tasks: [{name: a, arrivals: [0, 1], deadline: 9, wcet: 3}]")
        self.assertEqual(self.rows(f"SELECT finish_ns / {MS} FROM jobs ORDER BY job"), [3, 6])


class Semaphores(Cartos):
    def test_a_wait_is_granted_if_the_counter_is_not_negative_after_it(self):
        self.play("""
            semaphores: [{name: s, initial: 1}]
            tasks: [{name: a, body: [wait: s, work: 2, signal: s]},
                    {name: b, body: [wait: s, work: 2, signal: s]}]""")
        self.assertEqual(self.finishes(), {"b": 2, "a": 4})

    def test_a_small_request_does_not_pass_a_large_one(self):
        self.play("""
            semaphores: [{name: s, initial: 2}]
            tasks:
              - {name: giver, body: [work: 3, signal: s, work: 3, signal: s]}
              - {name: small, body: [wait: s]}
              - {name: large, body: [{wait: s, units: 3}]}""")
        self.assertEqual(self.finishes(), {"large": 3, "small": 6, "giver": 6})

    def test_aborting_a_token_readies_those_behind_it(self):
        self.play("""
            semaphores: [{name: s, initial: 1}]
            tasks:
              - {name: behind, body: [wait: s]}
              - {name: ahead, body: [{start_wait: s, units: 2, token: t}, work: 4, abort: t]}""")
        self.assertEqual(self.finishes()["behind"], 4)

    def test_a_partial_finish_frees_the_rest(self):
        self.play("""
            queues: [{name: q, capacity: 8}]
            tasks:
              - {name: behind, body: [{enqueue: q, bytes: 5}]}
              - name: ahead
                body: [{start_enqueue: q, bytes: 8, token: t}, work: 4, {finish: t, text: abc}]""")
        self.assertEqual(self.rows(f"SELECT time_ns / {MS}, level FROM levels"), [(4, 3), (4, 8)])

    def test_tokens_are_never_task_ids_nor_in_use_when_their_numbers_wrap(self):
        self.play("""
            semaphores: [s]
            tasks:
              - name: a
                body: [{start_wait: s, token: kept},
                       {repeat: 65535, do: [{start_wait: s, token: t}, abort: t]}]""")
        self.assertEqual(self.rows("SELECT value FROM events WHERE kind = 'token-start' "
                                   "ORDER BY id DESC LIMIT 3"), [4, 3, 65535])

    def test_broken_rules_are_reported(self):
        start = "{start_wait: s, token: t}"
        for semaphore, body, words in [
            ("waiters: 0", "wait: s", "full wait queue of s"),
            ("waiters: 0", start, "full wait queue of s"),
            ("initial: 1", f"{start}, finish: t, continue: t", "stale token"),
            ("initial: 1", f"{start}, abort: t, finish: t", "stale token"),
            ("initial: 0", f"{start}, finish: t", "still waiting for s"),
            ("initial: 5", f"{start}, {{finish: t, units: 2}}", "more than it has reserved"),
            ("initial: 32767", "signal: s", "past the 32767 units"),
            ("initial: 0", "resume_task: a", "not in WaitTask"),
        ]:
            with self.subTest(body=body):
                self.play(f"semaphores: [{{name: s, {semaphore}}}]\n"
                          f"tasks: [{{name: a, body: [{body}]}}]", status=1)
                self.assertEqual(self.rows("SELECT kind FROM violations"), ["kernel-error"])
                self.assertIn(words, self.details("kernel-error")[0])


class Deadlocks(Cartos):
    def test_two_locks_deadlock_among_daemons_while_others_run_on(self):
        self.play("""
            semaphores: [{name: x, initial: 1}, {name: y, initial: 1}]
            tasks:
              - {name: a, daemon: true, body: [wait: x, work: 2, wait: y, signal: y, signal: x]}
              - {name: b, daemon: true, body: [wait: y, work: 2, wait: x, signal: x, signal: y]}
              - {name: clock, period: 5, wcet: 0.1}""", status=1)
        self.assertEqual(self.details("deadlock"), [
            "a waits for 1 unit of y, which needs b; b waits for 1 unit of x, which needs a"])

    def test_a_daemon_may_wait_for_work_but_not_for_room(self):
        text = "queues: [{name: q, capacity: 1}]\ntasks: [{name: a, daemon: true, body: [forever: [%s: q]]}]"
        self.play(text % "dequeue")
        self.play(text % "enqueue", status=1)
        self.assertIn("a waits for 1 free byte of q", self.details("deadlock")[0])

    def test_a_suspended_task_helps_only_if_something_can_activate_it(self):
        text = """
            tasks:
              - {name: a, body: [wait_task]}
              - {name: b, autostart: false, body: [resume_task: a]}
              - {name: c, offset: 99, body: [%s]}"""
        self.play(text % "activate_task: b")
        self.play(text % "work: 1", status=1)
        self.assertIn("a waits to be resumed, which needs b", self.details("deadlock")[0])

    def test_a_token_that_is_polled_for_ever_holds_up_those_behind_it(self):
        self.play("""
            semaphores: [{name: s, initial: 1}]
            tasks:
              - {name: a, body: [wait: s]}
              - name: b
                period: 2
                body: [{start_wait: s, units: 2, token: t}, {continue: t, then: [finish: t]}]""",
                  status=1)
        self.assertEqual(len(self.details("deadlock")), 1)


class Examples(Cartos):
    def example(self, name, status=0):
        return self.simulate(SCENARIOS / "cartos" / f"{name}.yaml", status=status)

    def test_all_pass_check(self):
        self.tickwise("check", SCENARIOS / "cartos")

    def test_the_serial_line_deadlocks_at_15_and_25_bytes(self):
        self.example("serial-deadlock", status=1)
        for words in ("a waits for 1 unit of room (having taken 15)",
                      "b waits for 1 unit of room (having taken 25)", "driver waits for 1 byte"):
            self.assertIn(words, self.details("deadlock")[0])

    def test_many_semaphores_keep_lines_whole_with_fewer_switches(self):
        self.assertEqual(self.example("serial-garbled", status=1)["remarks"], ["Context switches: 23"])
        self.assertIn("a writes into the middle of a line of b", self.details("torn")[0])
        self.assertEqual(self.example("serial-many")["remarks"], ["Context switches: 16"])

    def test_micro_threads_never_block_and_are_served_in_their_turn(self):
        self.example("micro-threads")
        self.assertEqual(self.rows("SELECT DISTINCT task FROM events WHERE kind = 'block'"), ["motor"])
        self.assertTrue(self.rows("SELECT 1 FROM events WHERE kind = 'token-abort'"))
        picture = self.tickwise("view", self.trace, "--print", "--to", "12ms").stdout
        for words in ("token pending", "blocked", "bus"):
            self.assertIn(words, picture)
        self.tickwise("plot", self.trace, "-o", "schedule.svg")
        self.assertIn("token pending", (self.folder / "schedule.svg").read_text())


class Refusals(Case):
    def test_bad_input_says_what_is_wrong(self):
        objects = "semaphores: [s]\nqueues: [{name: q, capacity: 4}, {name: l, capacity: 4, lines: true}]"
        for task, words in [
            ("body: [{enqueue: q, bytes: 5}]", "never fit into 'q'"),
            ("body: [{enqueue: q, text: hello}]", "never fit into 'q'"),
            ("body: [{start_dequeue: q, bytes: 5, token: t}]", "never fit into 'q'"),
            ("body: [wait: q]", "is a queue, but a semaphore is needed"),
            ("body: [{wait: s, units: 0}]", "'units' must be"),
            ("body: [enqueue: l]", "give this step a 'text'"),
            ("body: [start_wait: s]", "'token'"),
            ("body: [finish: t]", "no earlier step"),
            ("body: [{start_wait: s, token: t}, {start_enqueue: q, token: t}]", "another name"),
            ("body: [{start_wait: s, token: t}, {finish: t, bytes: 1}]", "takes 'units'"),
            ("body: [{start_wait: s, token: t}, {continue: t, timeout: 1ms}]", "'else'"),
            ("body: [wait_task: a]", "the word alone"),
            ("autostart: false, period: 1ms, wcet: 1us", "only other tasks activate"),
        ]:
            with self.subTest(task=task):
                self.refused(f"kernel: cartos\n{objects}\ntasks: [{{name: a, {task}}}]",
                             "scenario.yaml:4:", words)

    def test_a_task_with_signals_cannot_be_activated(self):
        self.refused("""
            kernel: cartos
            tasks: [{name: a, period: 2ms, body: [activate_task: b]}, {name: b, period: 2ms, wcet: 1us}]
            signals: [{name: x, writer: a, readers: [b]}]""", "'b' has signals")

    def test_priorities_draw_a_warning(self):
        scenario = self.scenario("{kernel: cartos, tasks: [{name: a, priority: 1, wcet: 1ms}]}")
        self.assertIn("'priority' has no effect", self.tickwise("run", scenario).stderr)


main()
