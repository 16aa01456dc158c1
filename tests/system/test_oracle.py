"""The oracle's instances and words, and that nothing but the scenario decides a run."""
from bisect import bisect_right

from harness import Case, main
from random_costs import random_costs
from random_system import random_system, seeds

LATE_READ = """
    unit: us
    duration: 6000
    protocol: shared
    tasks:
      - {name: w, period: 2000, wcet: 500}
      - {name: r, period: 6000, body: [work: 1900, read: x, work: 100]}
    signals:
      - {name: x, writer: w, size: 32, readers: [r]}
    """


class Oracle(Case):
    def explanation(self, *settings):
        report = self.simulate(LATE_READ, *(f"--set={one}" for one in settings), status=1)
        return report["first_violation"]["detail"]

    def test_a_late_read_is_explained(self):
        self.assertEqual(self.explanation(), "r (job 1, released at 0) read x at 2.9 ms and got instance 2, but the "
                         "model requires instance 1: w's write of instance 2 at 2.5 ms got in between")
        self.assertEqual(self.rows("SELECT time_ns, expected, got, torn FROM reads"), [(2_900_000, 1, 2, 0)])

    def test_an_early_read_is_explained(self):
        self.assertIn("w had not written that yet", self.explanation("tasks.r.deadline=1999", "tasks.r.body.0.work=1"))

    def test_a_preempted_copy_is_torn_even_if_flow_is_not_required(self):
        self.assertIn("parts of both instance 1 and instance 2", self.explanation(
            "tasks.r.body=[work: 500, {read: x, takes: 2000}]", "signals.x.require=consistency"))

    def test_a_run_without_reads_says_so(self):
        self.assertIn("no read was checked", self.tickwise("run", self.scenario(LATE_READ), "--duration", "1ms").stdout)

    def test_expected_instances_follow_from_the_releases_alone(self):
        reads = 0
        for seed in seeds(15):
            self.simulate(random_system(seed, sporadic=0.4, offsets=0.5, longest_delay=3, protocol="shared"),
                          status=(0, 1))
            releases = {}
            for task, release in self.rows("SELECT task, release_ns FROM jobs ORDER BY job"):
                releases.setdefault(task, []).append(release)
            for reader, job, expected, writer, delay in self.rows(
                    "SELECT reader, job, expected, writer, delay FROM reads"
                    " JOIN signals USING (signal) JOIN readers USING (signal, reader)"):
                begun = bisect_right(releases.get(writer, []), releases[reader][job - 1])
                self.assertEqual(expected, max(0, begun - delay), seed)
                reads += 1
        self.assertGreater(reads, 500)


class Determinism(Case):
    def test_the_seed_alone_decides_the_rows(self):
        scenario = random_system(1, cores=2, sporadic=0.5, jitter=0.5, execution="random", ties="random")
        dumps = []
        for seed in 7, 7, 8:
            self.simulate(scenario, "--seed", seed, status=(0, 1))
            dumps.append(self.dump())
        self.assertEqual(dumps[0], dumps[1])
        self.assertNotEqual(dumps[0]["jobs"], dumps[2]["jobs"])

    def test_a_trace_does_not_change_the_run(self):
        for seed in seeds(12):
            self.write("cpu.yaml", random_costs(seed, chance=0.5))
            path = self.scenario(random_system(
                seed, cores=1 + seed % 2, sporadic=0.3, jitter=0.3, resources=seed % 3, execution="random",
                cpu=("ideal", "cpu.yaml")[seed // 2 % 2], lock_protocol=("srp", "msrp")[seed % 2]))
            self.assertEqual(self.simulate(path, status=(0, 1)), self.json("run", path, "--no-trace", status=(0, 1)))


main()
