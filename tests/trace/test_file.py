"""A trace appears whole or not at all, and a file that is no whole trace is refused."""
import random
import resource
import signal
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

from harness import PROGRAM, Case, main, query

FIXTURE = Path(__file__).resolve().with_name("format-1.db")
BUSY = """
    unit: us
    duration: 10ms
    tasks: [{name: w, period: 10, wcet: 1}, {name: r, period: 20, wcet: 2}]
    signals: [{name: x, writer: w, readers: [r]}]
    """


class WithTrace(Case):
    def setUp(self):
        super().setUp()
        self.simulate(BUSY)
        self.whole = self.trace.read_bytes()

    def refused_trace(self, path, *words):
        done = self.tickwise("view", path, "--print", status=2)
        self.assertEqual(done.stdout, "")
        for word in (path.name, *words):
            self.assertIn(word, done.stderr)


class Writing(WithTrace):
    def partial_files(self):
        return list(self.folder.glob("*.partial-*"))

    def test_a_full_disk_keeps_the_earlier_trace(self):
        self.simulate(BUSY, "--duration", "20ms")
        size = self.trace.stat().st_size
        self.trace.write_bytes(self.whole)
        # The last of these fails while the run is still going.
        for room, duration in (0, "20ms"), (size // 2, "20ms"), (size - 1, "20ms"), (size, "1000s"):
            done = self.tickwise(
                "run", "scenario.yaml", "--duration", duration, status=3,
                preexec_fn=lambda room=room: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
            self.assertIn("trace.db: cannot write", done.stderr)
            self.assertNotIn("PASS", done.stdout)
            self.assertEqual(self.trace.read_bytes(), self.whole)
            self.assertEqual(self.partial_files(), [])

    def interrupt(self, number):
        with subprocess.Popen([PROGRAM, "run", "scenario.yaml", "--duration", "1000s"],
                              cwd=self.folder,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
            while run.poll() is None and not any(p.stat().st_size for p in self.partial_files()):
                time.sleep(0.01)
            run.send_signal(number)
        self.assertEqual(run.returncode, -number)
        self.assertEqual(self.trace.read_bytes(), self.whole)

    def test_a_signal_keeps_the_earlier_trace_and_leaves_nothing(self):
        for number in signal.SIGINT, signal.SIGTERM:
            self.interrupt(number)
            self.assertEqual(self.partial_files(), [])

    def test_what_a_kill_leaves_is_no_trace(self):
        self.interrupt(signal.SIGKILL)
        [partial] = self.partial_files()
        self.refused_trace(partial, "not a Tickwise trace")
        self.refused_trace(partial.rename(self.folder / "renamed.db"), "not a Tickwise trace")

    def test_bad_input_keeps_the_earlier_trace(self):
        self.tickwise("run", "scenario.yaml", "--duration", "soon", status=2)
        self.assertEqual(self.trace.read_bytes(), self.whole)

    def test_a_place_that_cannot_hold_a_trace(self):
        for path in "missing/trace.db", ".", "/dev/null":
            self.assertIn("cannot write",
                          self.tickwise("run", "scenario.yaml", "-o", path, status=3).stderr)

    def test_names_that_sqlite_would_interpret(self):
        for name in ":memory:", "file:x.db?mode=memory", "it's 100%.db":
            self.tickwise("run", "scenario.yaml", "-o", name)
            self.assertEqual((self.folder / name).read_bytes(), self.whole)
            self.assertIn("no violations", self.tickwise("view", name).stdout)


class Reading(WithTrace):
    def alter(self, sql):
        self.trace.write_bytes(self.whole)
        with closing(sqlite3.connect(self.trace)) as connection:
            connection.executescript(sql)

    def test_missing_and_foreign_files(self):
        self.refused_trace(self.folder / "absent.db", "No such file")
        self.refused_trace(self.write("empty.db", b""), "not a Tickwise trace")
        self.refused_trace(self.write("text.db", "hello"), "not a Tickwise trace")
        self.alter("PRAGMA application_id = 0")
        self.refused_trace(self.trace, "not a Tickwise trace")

    def test_a_newer_format(self):
        self.alter("PRAGMA user_version = 2")
        self.refused_trace(self.trace, "format 2", "newer", "upgrade")

    def test_a_truncated_file(self):
        for length in 16, 100, 4096, len(self.whole) // 2, len(self.whole) - 1:
            self.refused_trace(self.write("cut.db", self.whole[:length]), "damaged")

    def test_missing_parts(self):
        for sql in ("DROP VIEW slices", "DELETE FROM _meta", "DELETE FROM _core",
                    "UPDATE _signal SET writer = 7"):
            self.alter(sql)
            self.refused_trace(self.trace, "damaged")

    def test_a_run_that_stopped_early_does_not_look_whole(self):
        self.alter("UPDATE _meta SET value = '0' WHERE key = 'complete'")
        done = self.tickwise("view", self.trace)
        self.assertIn("NOT COMPLETE", done.stdout)
        self.assertIn("the run is not complete", done.stderr)

    def test_random_damage_never_crashes(self):
        rng, refusals = random.Random(1), 0
        for _ in range(80):
            data = bytearray(FIXTURE.read_bytes())
            for _ in range(12):
                data[rng.randrange(16, len(data))] = rng.randrange(256)
            done = self.tickwise("view", self.write("damaged.db", bytes(data)), status=(0, 2))
            refusals += done.returncode == 2
        self.assertGreater(refusals, 0)


class FormatOne(Case):
    """format-1.db was written by the first release, and every later one must read it."""

    def test_it_can_be_viewed(self):
        text = self.tickwise("view", FIXTURE, "--print").stdout
        self.assertIn("format-1: 2 violations in 40 ms", text)
        self.assertIn("got instance 2, expected 1", text)

    def test_its_views_and_columns_are_still_written(self):
        self.simulate(FIXTURE.with_suffix(".yaml"), status=1)
        views = query(FIXTURE, "SELECT name FROM sqlite_schema WHERE type = 'view'")
        self.assertIn("jobs", views)
        for view in views:
            old, new = (query(path, "SELECT name FROM pragma_table_info(?)", view)
                        for path in (FIXTURE, self.trace))
            self.assertEqual(new[:len(old)], old, view)


if __name__ == "__main__":
    main()
