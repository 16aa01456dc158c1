"""Every command under a failing allocation, Ctrl-C, a kill and a full disk, at many points.

It must give its usual result, or stop and leave each output either as it was or whole. FAULT_POINTS
sets the number of points for each command and fault; a large one tries every allocation.
"""
import os
import resource
import shutil
import signal
import subprocess
from pathlib import Path

from harness import PROGRAM, Case, main, query

POINTS = int(os.environ.get("FAULT_POINTS", 6))
EVERY_POINT = 10 ** 9
UNFINISHED = 3
EARLIER = b"an earlier output\n"
SCENARIO = """
    cpu: atmega1280
    duration: 40ms
    tasks:
      - {name: fast, period: 10ms, wcet: 1ms}
      - {name: slow, period: 20ms, body: [work: [2ms, 12ms], read: x]}
    signals: [{name: x, writer: fast, readers: [slow]}]
    """


def spread(total, points):
    """From 1 to the total, and always the last."""
    return sorted({1 + i * (total - 1) // (points - 1) for i in range(points)} if points < total
                  else range(1, total + 1))


class Faults(Case):
    def setUp(self):
        super().setUp()
        self.scenario(SCENARIO)
        self.out = self.folder / "out"

    def files(self):
        return {str(path.relative_to(self.out)): self.content(path)
                for path in self.out.rglob("*") if path.is_file()}

    def content(self, path):
        return path.read_bytes()

    def start_from(self, earlier):
        shutil.rmtree(self.out, ignore_errors=True)
        self.out.mkdir()
        for name, content in earlier.items():
            self.write(f"out/{name}", content)

    def attempt(self, command, largest_file=resource.RLIM_INFINITY, **fault):
        def prepare():
            resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
            signal.signal(signal.SIGINT, signal.SIG_DFL)

        settings = {f"FAULT_{key.upper()}": str(value) for key, value in fault.items()}
        return subprocess.run([PROGRAM, *command.split()], cwd=self.folder, capture_output=True,
                              text=True, errors="replace", timeout=600, preexec_fn=prepare,
                              env={**os.environ, **settings, "LD_PRELOAD": os.environ["INJECT"]})

    def faults(self, allocations, largest, points):
        for at in spread(allocations, points):
            yield {"at": at}
        if largest:
            for at in spread(allocations, min(points, 100)):
                yield {"at": at, "signal": int(signal.SIGINT)}
                yield {"at": at, "signal": int(signal.SIGKILL)}
            for size in spread(largest, min(points, 100)):
                yield {"largest_file": size - 1}

    def check_what_is_left(self, command, earlier, whole, killed):
        for name, content in (dict.fromkeys(earlier) | self.files()).items():
            if not (killed and ".partial-" in name):
                self.assertTrue(content is not None and content in (earlier.get(name), whole.get(name)),
                                name)

    def survives(self, command, *outputs, status=0, points=POINTS, earlier=None):
        earlier = earlier or dict.fromkeys(outputs, EARLIER)
        self.start_from(earlier)
        usual = self.attempt(command, count=self.folder / "count")
        self.assertEqual(usual.returncode, status, usual.stderr)
        whole, allocations = self.files(), int((self.folder / "count").read_text())
        largest = max((path.stat().st_size for path in self.out.rglob("*") if path.is_file()), default=0)
        stopped = 0
        for fault in self.faults(allocations, largest, points):
            with self.subTest(command=command, **fault):
                self.start_from(earlier)
                done = self.attempt(command, **fault)
                if done.returncode == status:
                    self.assertEqual(done.stdout, usual.stdout)
                    self.assertTrue(self.files() == whole)
                    continue
                stopped += 1
                # A signal that hits only a worker is a failure like any other.
                if "signal" not in fault or done.returncode != -fault["signal"]:
                    self.assertEqual(done.returncode, UNFINISHED, done.stderr)
                    self.assertTrue(done.stderr, "it gave no reason")
                self.check_what_is_left(command, earlier, whole, done.returncode == -signal.SIGKILL)
        self.assertGreater(stopped, 0)


class Commands(Faults):
    def test_each_allocation_of_a_run_in_turn(self):
        self.survives("run scenario.yaml --set cpu=ideal --no-trace --json", points=EVERY_POINT)

    def test_analyze(self):
        self.survives("analyze scenario.yaml --json")

    def test_trace(self):
        self.survives("run scenario.yaml -o out/trace.db", "trace.db")

    def test_check(self):
        self.survives("check scenario.yaml --protocol shared -j1 --runs 4 --junit out/check.xml --save out",
                      "check.xml", "scenario-failure.yaml", status=1)

    def test_optimize(self):
        self.survives("optimize scenario.yaml --runs 2 -o out/best.yaml", "best.yaml")

    def test_generate(self):
        self.tickwise("generate", "scenario.yaml", "--target=avr", "--protocol=tccp", "-o", "out")
        self.survives("generate scenario.yaml --target avr -o out --quiet", earlier=self.files())

    def test_compare(self):
        self.survives("compare scenario.yaml --protocols dbp,tccp -j1 --json")

    def test_view(self):
        self.simulate(SCENARIO)
        self.survives("view trace.db --print")

    def test_plot(self):
        self.simulate(SCENARIO)
        self.survives("plot trace.db -o out/chart.svg --script out/chart.gp", "chart.svg", "chart.gp")

    def test_export(self):
        self.simulate(SCENARIO)
        for name in "trace.json", "trace.btf", "trace.vcd", "jobs.csv":
            self.survives(f"export trace.db -o out/{name}", name)


class Sweep(Faults):
    def content(self, path):
        return query(path, "SELECT * FROM results") if path.suffix == ".db" else None

    def check_what_is_left(self, command, earlier, whole, killed):
        self.tickwise(*command.split())
        self.assertEqual(self.files()["sweep.db"], whole["sweep.db"])

    def test_it_resumes(self):
        self.survives("sweep scenario.yaml --protocols dbp,tccp --samples 3 -j1 -o out/sweep.db --quiet")


main()
