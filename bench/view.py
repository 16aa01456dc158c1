#!/usr/bin/env python3
"""How fast `view` opens a trace of 10 million events, and answers a key at every zoom.

Usage: bench/view.py [PROGRAM [TRACE]]. The trace, about 1 GB, is made in $TMPDIR unless one is
given. Times run from the start or the key to the first byte of the new picture.
"""
import fcntl
import json
import os
import pty
import select
import sqlite3
import struct
import subprocess
import sys
import tempfile
import termios
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

EVENTS = 10_000_000
OPEN_LIMIT_MS, KEY_LIMIT_MS = 300, 50
SIZES = ((80, 24), (200, 60))
KEYS = "l>>.,<hjjkkcc"
ZOOM_STEPS = 31  # from the whole run to 1 ns a column
REDRAW = "\f"  # so that a key which changes nothing is answered too


class Delay(NamedTuple):
    wall_ms: float
    cpu_ms: float


def scenario() -> dict[str, object]:
    """Two cores with locks and signals, of which one is unprotected and often read wrongly."""
    periods = (1000, 2000, 5000, 10000, 20000, 50000, 100000, 200000)
    tasks = [{"name": f"t{core}{rank}", "core": core, "period": period,
              "body": [{"work": [period // 40, period // 12]}, {"lock": "bus"}, {"work": 10},
                       {"unlock": "bus"}, *([{"read": f"s{core}{rank - 1}"}] if rank else [])]}
             for core in range(2) for rank, period in enumerate(periods)]
    signals = [{"name": f"s{core}{rank}", "writer": f"t{core}{rank}",
                "readers": [f"t{core}{rank + 1}"], "protocol": "shared" if rank == 2 else "dbp"}
               for core in range(2) for rank in range(len(periods) - 1)]
    tasks[3]["offset"] = 4800
    return {"unit": "us", "duration": "720s", "cores": 2, "execution": "random", "tasks": tasks,
            "signals": signals, "resources": [{"name": "bus", "protocol": "msrp"}]}


def make_trace(program: str, folder: Path) -> Path:
    source, trace = folder / "large.json", folder / "large.db"
    source.write_text(json.dumps(scenario()))
    if subprocess.run([program, "run", source, "-o", trace, "--quiet"], check=False).returncode > 1:
        sys.exit("the trace could not be made")
    return trace


def count_rows(trace: Path) -> dict[str, int]:
    with closing(sqlite3.connect(trace)) as connection:
        return {view: connection.execute(f"SELECT count(*) FROM {view}").fetchone()[0]
                for view in ("events", "slices", "jobs", "reads", "violations")}


class Viewer:
    def __init__(self, program: str, trace: Path, columns: int, rows: int) -> None:
        self.terminal, inner = pty.openpty()
        fcntl.ioctl(inner, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
        began = time.perf_counter()
        self.process = subprocess.Popen([program, "view", trace], stdin=inner, stdout=inner,
                                        env={"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"})
        os.close(inner)
        self.opening = self.await_picture(began, 0)

    def cpu_ms(self) -> float:
        return int(Path(f"/proc/{self.process.pid}/schedstat").read_text().split()[0]) / 1e6

    def await_picture(self, began: float, cpu_before_ms: float) -> Delay:
        output = b""
        while b"a column is" not in output:
            output += os.read(self.terminal, 1 << 16)
        wall_ms = (time.perf_counter() - began) * 1000
        while select.select([self.terminal], [], [], 0.03)[0]:
            os.read(self.terminal, 1 << 16)
        return Delay(wall_ms, self.cpu_ms() - cpu_before_ms)

    def press(self, keys: str) -> Delay:
        cpu_before_ms, began = self.cpu_ms(), time.perf_counter()
        os.write(self.terminal, (keys + REDRAW).encode())
        return self.await_picture(began, cpu_before_ms)

    def quit(self) -> None:
        os.write(self.terminal, b"q")
        # It cannot end while its output is unread, and a closed terminal reads as an error.
        with suppress(OSError):
            while os.read(self.terminal, 1 << 16):
                pass
        self.process.wait()
        os.close(self.terminal)


def measure(program: str, trace: Path, columns: int, rows: int) -> bool:
    viewer = Viewer(program, trace, columns, rows)
    delays = [viewer.press(keys) for keys in ("n", "p", "i", "\x1b", "g200s\n", "n", "p", "0")]
    for _ in range(ZOOM_STEPS):
        delays += [viewer.press(key) for key in KEYS + "+"]
    viewer.quit()
    walls = sorted(delay.wall_ms for delay in delays)
    print(f"{columns}x{rows}: opens in {viewer.opening.wall_ms:.0f} ms"
          f" ({viewer.opening.cpu_ms:.0f} ms of CPU); of {len(delays)} keys the median takes"
          f" {walls[len(walls) // 2]:.1f} ms and the slowest {walls[-1]:.0f} ms"
          f" ({max(delay.cpu_ms for delay in delays):.0f} ms of CPU)")
    return viewer.opening.wall_ms < OPEN_LIMIT_MS and walls[-1] < KEY_LIMIT_MS


def main() -> int:
    program = sys.argv[1] if sys.argv[1:] else str(Path(__file__).parents[1] / "build" / "tickwise")
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(sys.argv[2]) if sys.argv[2:] else make_trace(program, Path(folder))
        rows = count_rows(trace)
        print(", ".join(f"{count:,} {view}" for view, count in rows.items()))
        met = [measure(program, trace, *size) for size in SIZES]
    if rows["events"] < EVENTS or not all(met):
        print(f"MISSED: {OPEN_LIMIT_MS} ms to open and {KEY_LIMIT_MS} ms a key at {EVENTS:,} events")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
