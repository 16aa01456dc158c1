"""When a function's ports are copied, what it may not do, and the time that it declares."""
from harness import main
from programs import Program, signal, task

RELAY = """void relay(void) {
    int n;
    tw_work_ns(MS); TW_READ("in", n); tw_work_ns(MS); TW_WRITE("out", n); tw_work_ns(MS);
}
void quick(void) { int n; TW_READ("in", n); TW_WRITE("out", n); }
void idle(void) {}
"""


class Relay(Program):
    def relay(self, code=RELAY, relay=None, **keys):
        return self.program(code, [task("source", "20ms", body=[]), task("relay", "20ms", **relay or {})],
                            [signal("in", "source", "relay"), signal("out", "relay")], **keys)


class Moments(Relay):
    def moments(self, *arguments, **relay):
        self.simulate(self.relay(relay=relay), *arguments)
        self.assertEqual(self.values("out"), [0, 1, 2] if relay.get("function") != "idle" else [0] * 3)
        return self.rows("SELECT (SELECT time_ns FROM reads WHERE job = 1) / 1000000,"
                         " (SELECT time_ns FROM writes WHERE job = 1 AND signal = 'out') / 1000000,"
                         " finish_ns / 1000000 FROM jobs WHERE task = 'relay' AND job = 1")[0]

    def test_copies_happen_where_the_function_makes_them(self):
        for protocol in ("dbp", "tccp", "shared", "mpcp", "overwriting"):
            self.assertEqual(self.moments("--protocol", protocol), (1, 2, 3), protocol)
        self.assertEqual(self.moments(wcet="5ms"), (1, 2, 5))

    def test_a_function_that_spends_nothing_writes_after_its_wcet(self):
        self.assertEqual(self.moments(function="quick", wcet="5ms"), (0, 5, 5))

    def test_ports_that_it_leaves_alone_are_copied_after_it(self):
        self.assertEqual(self.moments(function="idle", wcet="5ms"), (5, 5, 5))

    def test_a_body_places_the_copies(self):
        self.assertEqual(self.moments(body=[{"call": "relay"}]), (0, 3, 3))
        body = [{"work": "1ms"}, {"read": "in"}, {"call": "relay", "wcet": "4ms"}, {"write": "out"},
                {"work": "1ms"}]
        self.assertEqual(self.moments(body=body), (1, 5, 6))

    def test_a_guard_is_given_up_before_the_function_goes_on(self):
        code = 'void slow(void) { int n; TW_READ("in", n); tw_work_ns(9 * MS); }'
        tasks = [task("fast", "2ms", body=[{"work": "1ms"}]), task("slow", "40ms", wcet="9ms")]
        report = self.simulate(self.program(code, tasks, [signal("in", "fast", "slow", require="consistency")]),
                               "--protocol", "overwriting")
        self.assertEqual(report["tasks"][0]["max_response_ns"], 1000000)


class Slips(Relay):
    def test_calls_that_have_no_meaning(self):
        for code, words in (
                ('TW_READ("inn", n);', "task relay (job 1) reads 'inn', but"),
                ('TW_WRITE("in", n);', "not the 'writer'"),
                ('double d; TW_READ("in", d);', "with 8 bytes, but the signal has 4"),
                ('TW_WRITE("out", n); tw_work_ns(1); TW_WRITE("out", n);', "again after spending"),
                ('TW_READ("in", n); if (tw_in_oracle()) abort();', "the oracle's copy of relay() in relay (job 1) crashed")):
            self.assertIn(words, self.stopped(self.relay(f"void relay(void) {{ int n = 0; {code} }}")))

    def test_a_call_on_the_wrong_side_of_a_copy(self):
        for body, words in (([{"call": "quick"}, {"read": "in"}], "before the 'read' step"),
                            ([{"write": "out"}, {"call": "quick"}], "after the 'write' step")):
            self.assertIn(words, self.stopped(self.relay(relay={"body": body})))

    def test_the_oracle_cannot_meet_other_tasks(self):
        code = "#include <tickwise/ct.h>\nvoid relay(void) { int x = 0; tw_ct_yield(); TW_WRITE(\"out\", x); }"
        self.assertIn("has no place in zero time", self.stopped(self.relay(code, kernel="ct")))

    def test_types_and_initial_values(self):
        for keys, words in (({"type": "real"}, "double"), ({"size": 6}, "a multiple of 4"),
                            ({"initial": 1.5}, "fits 'int32'"), ({"initial": 2**31}, "fits"),
                            ({"type": "uint64", "initial": -1}, "fits"),
                            ({"type": "float", "initial": "1e39"}, "fits"),
                            ({"initial": [1, 2]}, "room for 1"), ({"initial": []}, "has 0 numbers")):
            self.refused(self.program("", [task("a", "1ms", body=[])], [signal("s", "a", **keys)]), words)
        self.refused("{tasks: [{name: a, period: 1ms, wcet: 0}],"
                     " signals: [{name: s, writer: a, readers: [], initial: 1}]}", "needs the signal's 'type'")


class Budgets(Program):
    def growing(self, **keys):
        return self.program("void a(void) { static int n; tw_work_ns(++n * MS); }", [task("a", "10ms", **keys)])

    def test_the_declared_time_is_bounded_and_filled(self):
        scenario = self.growing(bcet="2ms", wcet="4ms")
        self.assertEqual(self.json("analyze", scenario)["tasks"][0]["response_ns"], 4000000)
        self.simulate(scenario, "--set", "execution=bcet")
        self.assertEqual(self.rows("SELECT (finish_ns - release_ns) / 1000000 FROM jobs"), [2, 2, 3, 4])
        self.tickwise("check", scenario, "--runs", 20)

    def test_spending_more_fails_though_no_deadline_is_missed(self):
        scenario = self.growing(wcet="3ms")
        self.assertEqual(self.simulate(scenario, status=1)["violations"], {"wcet": 1})
        self.assertIn("a (job 4) spends at least 4 ms in a(), whose wcet is 3 ms", self.details("wcet")[0])
        self.tickwise("check", scenario, "--runs", 5, status=1)

    def test_polling_counts_and_a_function_need_not_return(self):
        scenario = self.program("void a(void) { for (;;) tw_now_ns(); }",
                                [task("a", "1s", wcet="1ms")])
        self.assertEqual(self.simulate(scenario, status=1)["violations"], {"wcet": 1})

    def test_without_a_wcet_there_is_no_bound(self):
        self.assertIsNone(self.json("analyze", self.growing())["schedulable"])


main()
