#!/usr/bin/env python3
"""How much faster a sweep is on two host cores than on one. The target is 1.8 times.

Usage: bench/sweep.py [PROGRAM [SAMPLES]]. It measures elapsed time, so it needs a quiet machine.
"""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET = 1.8
ROUNDS = 3
STUDY = ["--vary", "load=0.5..0.95:0.05", "--set", "signals=5", "--protocols", "dbp,tccp"]


def seconds(program: Path, samples: int, cores: list[int]) -> float:
    """The parent, which writes the file, is held to the same cores as its workers."""
    with tempfile.TemporaryDirectory() as folder:
        began = time.monotonic()
        subprocess.run([str(program), "sweep", *STUDY, "--samples", str(samples), "--quiet"],
                       cwd=folder, check=True, preexec_fn=lambda: os.sched_setaffinity(0, cores))
        return time.monotonic() - began


def main() -> int:
    default = Path(__file__).resolve().parents[1] / "build" / "tickwise"
    program = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else default
    samples = int(sys.argv[2]) if len(sys.argv) > 2 else 500
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2:
        print("this needs two cores", file=sys.stderr)
        return 2
    rounds = [(seconds(program, samples, cores[:1]), seconds(program, samples, cores))
              for _ in range(ROUNDS)]
    one, two = min(one for one, _ in rounds), min(two for _, two in rounds)
    print(f"sweep of {20 * samples} points, best of {ROUNDS}: {one:.2f} s on one core, "
          f"{two:.2f} s on two: {one / two:.2f} times as fast (target {TARGET})")
    return 0 if one / two >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
