"""Small systems in which what each protocol delivers can be worked out by hand."""
from harness import Case, main


def pair(writer, reader, *, delay=0, order="none", **signal):
    """A writer `w` and a reader `r` of the signal `x`, in microseconds."""
    return {"unit": "us", "cores": 1 + reader.get("core", 0),
            "tasks": [{"name": "w"} | writer, {"name": "r"} | reader],
            "signals": [{"name": "x", "writer": "w", "size": 16,
                         "readers": [{"task": "r", "delay": delay, "order": order}]} | signal]}


LATE = [{"work": 4000}, {"read": "x"}]
LATE_READ = pair({"period": 2000, "wcet": 500}, {"period": 8000, "body": LATE})
REMOTE = pair({"period": 3000, "wcet": 1000},
              {"period": 2000, "core": 1, "body": [{"work": 1500}, {"read": "x"}]}, delay=1)
CONSISTENCY = ("--set", "signals.x.require=consistency")


class Protocols(Case):
    def delivered(self, scenario, protocol, *arguments, status=0):
        self.report = self.simulate(scenario, "--protocol", protocol, *arguments, status=status)
        return self.rows("SELECT got FROM reads ORDER BY job")

    def signal(self, key):
        return self.report["signals"][0][key]


class Flow(Protocols):
    def test_a_late_read_gets_the_instance_of_its_release(self):
        for protocol, buffers in (("dbp", 2), ("ltdbp", 3), ("ctdbp", 3), ("ctdbp-suspend", 3),
                                  ("tccp", 3), ("double-buffer", 2), ("chen-sr", 3),
                                  ("rate-transition", 2)):
            self.assertEqual(self.delivered(LATE_READ, protocol), [1, 5], protocol)
            self.assertEqual(self.signal("buffers"), buffers, protocol)

    def test_one_buffer_fewer_is_warned_of_and_fails(self):
        for protocol, buffers in (("tccp", 2), ("dbp", 1), ("ctdbp", 2), ("rate-transition", 1)):
            done = self.tickwise("run", self.scenario(LATE_READ), "--protocol", protocol, "--set",
                                 f"signals.x.buffers={buffers}", status=1)
            self.assertIn("too few buffers", done.stderr)

    def test_tccp_takes_the_exact_offset_of_periodic_tasks(self):
        """The reader takes 5.5 ms, and is released with the writer, 1 ms after it, or at any time."""
        for release, buffers in (({"period": 8000}, 3), ({"period": 8000, "offset": 1000}, 4),
                                 ({"min_gap": 8000}, 4)):
            self.delivered(pair({"period": 2000, "wcet": 500}, release | {"body": LATE}), "tccp")
            self.assertEqual(self.signal("buffers"), buffers, release)

    def test_tccp_keeps_a_slot_for_each_unwritten_instance(self):
        """Three jobs of the writer wait behind another task, though the reader needs one slot."""
        system = pair({"period": 1000, "deadline": 4000, "wcet": 100, "priority": 1},
                      {"period": 8000, "offset": 6500, "wcet": 100, "priority": 0})
        system["tasks"].append({"name": "hog", "period": 8000, "wcet": 2500, "priority": 2})
        self.assertEqual(self.delivered(system, "tccp"), [7, 15])
        for first, second in zip(*[self.rows("SELECT slot FROM writes ORDER BY instance")[i:]
                                   for i in (0, 2)]):
            self.assertNotEqual(first, second)

    def test_each_reader_follows_its_own_signal(self):
        system = pair({"period": 2000, "wcet": 200}, {"period": 12000, "body": LATE})
        system["tasks"].append({"name": "v", "period": 3000, "wcet": 200})
        system["signals"].insert(0, {"name": "y", "writer": "v", "readers": ["r"]})
        for protocol in ("ltdbp", "ctdbp", "tccp"):
            self.simulate(system, "--protocol", protocol)
            self.assertEqual(self.rows("SELECT got FROM reads ORDER BY signal, job"), [1, 7, 1, 5])


class Chen(Protocols):
    def test_it_gives_the_freshest_value_and_so_fails_flow(self):
        for system, freshest in ((LATE_READ, [3, 7]), (REMOTE, [1, 1, 2, 3, 3, 4])):
            self.assertEqual(self.delivered(system, "chen", status=1), freshest)
            self.assertEqual(list(self.report["violations"]), ["flow"])
            self.assertEqual(self.delivered(system, "chen", *CONSISTENCY), freshest)
            self.assertEqual(self.signal("buffers"), 3)

    def test_chen_sr_keeps_the_flow_across_cores(self):
        self.assertEqual(self.delivered(REMOTE, "chen-sr"), [0, 0, 1, 2, 2, 3])
        self.assertEqual(self.signal("buffers"), 4)

    def test_a_link_without_delay_needs_an_order(self):
        def link(order="none", offset=0):
            return pair({"period": 2000, "wcet": 500},
                        {"period": 4000, "core": 1, "wcet": 100, "offset": offset}, order=order)
        for protocol in ("chen-sr", "rate-transition"):
            self.assertEqual(self.delivered(link(), protocol, status=1)[0], 0)
            self.assertEqual(self.delivered(link(order="signal"), protocol), [1, 3])
            self.assertEqual(self.delivered(link(offset=500), protocol), [1, 3])


class NonBlockingWrite(Protocols):
    def reading(self, takes, after=1000, **reader):
        return pair({"period": 2000, "body": [{"write": "x", "takes": 400}]},
                    {"period": 8000, "body": [{"work": after}, {"read": "x", "takes": takes}]} | reader,
                    require="consistency")

    def assert_retries(self, count):
        self.assertEqual(self.signal("retries"), count)
        self.assertEqual(self.rows("SELECT count(*) FROM events WHERE kind = 'retry'"), [count])

    def test_a_read_that_a_write_preempts_is_done_again(self):
        self.delivered(self.reading(700), "shared", status=1)
        self.assertEqual(list(self.report["violations"]), ["torn"])
        self.assertEqual(self.delivered(self.reading(700), "nbw"), [2, 6])
        self.assert_retries(2)
        self.assertEqual(self.report["tasks"][1]["max_response_ns"], 3_200_000)

    def test_an_undisturbed_read_is_not(self):
        self.assertEqual(self.delivered(self.reading(500), "nbw"), [1, 5])
        self.assert_retries(0)

    def test_across_cores_a_read_outlasts_one_write_but_not_two(self):
        self.assertEqual(self.delivered(self.reading(2900, core=1), "nbw"), [1, 5])
        self.assert_retries(0)
        self.assertEqual(self.delivered(self.reading(2600, after=1900, core=1), "nbw"), [3, 7])
        self.assert_retries(2)

    def test_a_reader_above_the_writer_does_not_wait_for_it(self):
        system = pair({"period": 4000, "body": [{"write": "x", "takes": 3000}]},
                      {"period": 2000, "wcet": 100}, delay=1, require="consistency")
        self.assertEqual(self.delivered(system, "nbw"), [0, 0, 1, 1])
        self.assert_retries(0)

    def test_a_reader_can_starve(self):
        self.assertEqual(self.delivered(self.reading(1700), "nbw", status=1), [])
        self.assertIn("deadline", self.report["violations"])


class RateTransition(Protocols):
    def test_a_unit_delay_from_slow_to_fast(self):
        for core, buffers in ((0, 3), (1, 4)):
            system = pair({"period": 4000, "wcet": 2000}, {"period": 1000, "wcet": 200, "core": core},
                          delay=1)
            self.assertEqual(self.delivered(system, "rate-transition", "--duration", "12ms"),
                             [0] * 4 + [1] * 4 + [2] * 4)
            self.assertEqual(self.signal("buffers"), buffers)

    def test_updates_come_at_the_slower_rate(self):
        self.write("copies.yaml", {"name": "copies", "clock": "1GHz", "word": 4, "costs": {
            "rate-transition.write_end": {"bytes": 1}, "rate-transition.read_begin": {"bytes": 1}}})
        slow_to_fast = pair({"period": 8000, "wcet": 500}, {"period": 2000, "wcet": 100}, delay=1)
        for system, in_writer, in_reader in ((LATE_READ, 2, 0), (slow_to_fast, 2, 1)):
            self.delivered(system | {"cpu": "copies.yaml"}, "rate-transition")
            self.assertEqual(self.rows("SELECT cycles / 16 FROM costs WHERE key IN "
                                       "('rate-transition.write_end', 'rate-transition.read_begin') "
                                       "ORDER BY key DESC"), [in_writer, in_reader])


class Limits(Case):
    def test_a_protocol_refuses_what_it_cannot_serve(self):
        writer, reader = {"period": 2000, "wcet": 500}, {"period": 8000, "wcet": 500}
        for protocol, system, reason in (
                ("rate-transition", REMOTE, "not harmonic"),
                ("rate-transition", pair(writer, {"min_gap": 8000, "wcet": 1}), "must be periodic"),
                ("tccp", REMOTE, "one core only"),
                ("ltdbp", pair(writer, reader, delay=2), "a delay of 2"),
                ("double-buffer", pair(writer, reader, delay=1), "third slot"),
                ("ctdbp", pair(writer, reader | {"deadline": 16000, "wcet": 7000}), "jobs alive")):
            self.refused(system, protocol, reason, arguments=("--protocol", protocol))


main()
