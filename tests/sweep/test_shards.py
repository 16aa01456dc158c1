"""However a sweep is cut up or cut off, it comes to the rows of one process."""
import os
import signal
import sqlite3
import subprocess
import time
from contextlib import suppress

import harness
from pictures import PAIR

STUDY = ["--vary", "load=0.6..1:0.1", "--samples", "21", "--set", "signals=2", "--set", "max_period=50ms"]
POINTS = 105


class Shards(harness.Case):
    def contents(self, name):
        return [harness.query(self.folder / name, f"SELECT * FROM {view} ORDER BY 1, 2")
                for view in ["meta", "parameters", "results"]]

    def assert_whole(self, name):
        self.tickwise("sweep", *STUDY, "--jobs", 1, "-o", "reference.db")
        self.assertEqual(len(self.contents(name)[2]), POINTS)
        self.assertEqual(self.contents(name), self.contents("reference.db"))

    def stored(self):
        with suppress(sqlite3.OperationalError):
            return harness.query(self.folder / "sweep.db", "SELECT count(*) FROM results")[0]
        return 0

    def start(self):
        return subprocess.Popen([harness.PROGRAM, "sweep", *STUDY, "--quiet"], cwd=self.folder)

    def test_killed_at_any_moment(self):
        for delay in range(0, 60, 3):
            with self.start() as sweep:
                time.sleep(delay / 1000)
                sweep.kill()
        self.tickwise("sweep", *STUDY)
        self.assert_whole("sweep.db")

    def test_a_kill_keeps_what_was_committed(self):
        # Held still for longer than the time between commits, it soon commits in mid-course.
        kept = 0
        with self.start() as sweep:
            while sweep.poll() is None and not kept:
                sweep.send_signal(signal.SIGCONT)
                time.sleep(0.005)
                sweep.send_signal(signal.SIGSTOP)
                time.sleep(0.1)
                kept = self.stored()
            sweep.kill()
        self.assertLessEqual(self.json("sweep", *STUDY)["new"], POINTS - kept)
        self.assert_whole("sweep.db")

    def test_gnu_parallel_and_a_merge(self):
        for first, name in [(1, "a"), (0, "b")]:
            self.tickwise("--will-cite", "--halt", "now,fail=1", "--quote", harness.PROGRAM, "sweep", *STUDY,
                          "--shard", "{}/4", "-o", name + "{}.db", ":::", *range(first, first + 4),
                          program="parallel", env=os.environ | {"PARALLEL_HOME": str(self.folder)})
            self.tickwise("sweep", "--merge", *self.folder.glob(name + "?.db"), "-o", f"all-{name}.db")
            self.assert_whole(f"all-{name}.db")

    def test_shards_may_share_a_file(self):
        shards = [subprocess.Popen([harness.PROGRAM, "sweep", *STUDY, "-q", "--shard", f"{i}/3"], cwd=self.folder)
                  for i in (1, 2, 3)]
        self.assertEqual([shard.wait() for shard in shards], [0, 0, 0])
        self.assert_whole("sweep.db")

    def test_a_missing_shard_is_noticed_and_can_be_made_up(self):
        self.tickwise("sweep", *STUDY, "--shard", "1/3", "-o", "part.db")
        done = self.tickwise("sweep", "--merge", "part.db", "part.db", status=3)
        self.assertIn("35 of 105 points, 35 of them new", done.stdout)
        self.assertIn("lacks 70 points", done.stderr)
        self.assertEqual(self.json("sweep", *STUDY)["new"], 70)
        self.assert_whole("sweep.db")

    def test_different_sweeps_never_mix(self):
        table = self.write("cpu.yaml", "name: mine\nword: 4\nclock: 1MHz\nsource: none\ncosts: {osek.schedule: 10}")
        study = [self.scenario(PAIR | {"cpu": "cpu.yaml"}), "--vary", "tasks.w.wcet=1ms,2ms"]
        self.tickwise("sweep", *study)
        before = self.contents("sweep.db")
        for change, word in [(["--samples", 2], "samples"), (["--protocols", "dbp"], "grid"), (["--no-run"], "simulated"),
                             (["--set", "tasks.r.period=50ms"], "scenario"), (["--seed", 9], "seed")]:
            self.assertIn(f"'{word}'", self.tickwise("sweep", *study, *change, status=2).stderr)
        table.write_text(table.read_text().replace("10", "20"))
        self.assertIn("'files'", self.tickwise("sweep", *study, status=2).stderr)
        self.tickwise("sweep", *study, "-o", "other.db")
        self.assertIn("another sweep", self.tickwise("sweep", "--merge", "other.db", status=2).stderr)
        self.assertEqual(self.contents("sweep.db"), before)


if __name__ == "__main__":
    harness.main()
