"""Data age and reaction time, against values worked out on paper."""
from harness import Case, main

# sense runs in [0, 1) of every 10 ms, and act in [1, 4) of every 20.
PAIR = """
    unit: ms
    duration: 100
    tasks:
      - {name: sense, period: 10, wcet: 1}
      - {name: act, period: 20, wcet: 3}
    signals:
      - {name: x, writer: sense, readers: [act]}
    chains:
      - {name: loop, path: [sense, x, act]}
    """


class Chains(Case):
    def measure(self, *settings, status=0):
        self.report = self.simulate(PAIR, *(f"--set={one}" for one in settings), status=status)
        chain = self.report["chains"][0]
        return [chain[key] and chain[key] / 1e6
                for key in ("age_ns", "model_age_ns", "reaction_ns", "model_reaction_ns")]

    def test_a_slow_reader_skips_samples(self):
        self.assertEqual(self.measure(), [4, 0, 24, 20])
        self.assertEqual(self.rows("SELECT first_job, last_job, age_ns, reaction_ns FROM latencies")[:2],
                         [(1, 1, 4_000_000, 4_000_000), (3, 2, 4_000_000, 24_000_000)])

    def test_a_delay_adds_a_period_of_the_writer(self):
        self.assertEqual(self.measure("signals.x.readers.act.delay=1"), [14, 10, 34, 30])

    def test_a_fast_reader_ages_its_sample(self):
        self.assertEqual(self.measure("tasks.act.period=5", "tasks.act.wcet=2", "signals.x.readers.act.delay=1"),
                         [15, 15, 20, 20])

    def test_it_follows_what_was_really_read(self):
        self.assertEqual(self.measure("signals.x.readers.act.delay=1", "protocol=shared", status=1), [4, 10, 24, 30])

    def test_across_a_network(self):
        self.assertEqual(self.measure("ecus=[{name: a}, {name: b}]", "tasks.sense.ecu=a", "tasks.act.ecu=b",
                                      "network={links: [{name: l, bandwidth: 1Mbps, ecus: [a, b]}]}",
                                      "signals.x.readers.act.delay=1"), [13, 10, 33, 30])

    def test_a_limit_is_met_exactly_and_broken_by_a_nanosecond(self):
        for key, limit in ("max_age", 4), ("max_reaction", 24):
            self.measure(f"chains.loop.{key}={limit}")
            self.measure(f"chains.loop.{key}={limit - 1}.999999", status=1)
            self.assertEqual(list(self.report["violations"]), ["latency"])

    def test_a_chain_that_never_gets_through_breaks_its_limits(self):
        for key in "max_age", "max_reaction":
            self.assertEqual(self.measure("signals.x.readers.act.delay=50", f"chains.loop.{key}=50", status=1),
                             [None] * 4)

    def test_the_timeline_has_a_lane_for_it(self):
        self.measure("tasks.act.period=5", "tasks.act.wcet=2", "signals.x.readers.act.delay=1")
        picture = self.tickwise("view", self.trace, "--print", "--ascii", "--only", "loop", "--from", "10ms",
                                "--to", "30ms", "--width", 46).stdout
        self.assertRegex(picture, r"\n( +@){4}\nloop +5+8+5+8+\n")

    def test_a_path_must_follow_the_signals(self):
        for path, words in (("[sense, act]", "a path goes"), ("[act, x, act]", "does not write"),
                            ("[sense, x, sense]", "does not read"), ("[sense, y, act]", "'y'")):
            self.refused(PAIR, words, arguments=("--set", f"chains.loop.path={path}"))


main()
