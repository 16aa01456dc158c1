"""How long `optimize` takes, its check included, on systems of 50 tasks and 500 signals.

    python3 bench/optimize.py [PROGRAM]
"""
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

TASKS, SIGNALS = 50, 500
PERIODS_MS = (5, 10, 10, 20, 20, 50, 100, 100, 200)
OPERATIONS = ("writer_activate", "reader_activate", "write_begin", "read_begin")
PROTOCOLS = ("dbp", "ltdbp", "ctdbp", "tccp", "double-buffer", "chen", "chen-sr", "nbw",
             "rate-transition")


class Setting(NamedTuple):
    cores: int
    load: float
    consistent: float  # the share of signals that do not require flow
    costs: bool
    objective: str
    copy_us: int = 1  # for each 64 bytes; long copies make locks too slow for some signals


SETTINGS = (
    Setting(1, 0.7, 0.0, False, "ram"),
    Setting(1, 0.6, 0.5, True, "ram"),
    Setting(1, 0.6, 0.5, True, "overhead"),
    Setting(4, 0.6, 0.5, False, "ram"),
    Setting(4, 0.6, 0.5, True, "ram"),
    Setting(4, 0.6, 0.5, True, "overhead"),
    Setting(4, 0.6, 1.0, False, "ram", copy_us=8),
)


def cost_table(rng: random.Random) -> dict[str, object]:
    costs = {f"{protocol}.{operation}": rng.randint(20, 120)
             for protocol in PROTOCOLS for operation in OPERATIONS}
    return {"name": "chip", "clock": "200MHz", "word": 4, "costs": costs}


def system(rng: random.Random, setting: Setting) -> dict[str, object]:
    """Tasks are in the order of their priorities, and dealt to the cores in turn."""
    periods = sorted(1000 * rng.choice(PERIODS_MS) for _ in range(TASKS))
    copies: list[list[dict[str, object]]] = [[] for _ in periods]
    signals: list[dict[str, object]] = []
    for index in range(SIGNALS):
        name, size = f"s{index}", rng.choice((4, 8, 16, 64, 256))
        writer, *readers = rng.sample(range(TASKS), rng.randint(2, 4))
        for task in (writer, *readers):
            copies[task].append({"write" if task == writer else "read": name,
                                 "takes": (1 + size // 64) * setting.copy_us})
        signals.append({
            "name": name, "writer": f"t{writer}", "size": size,
            "require": "consistency" if rng.random() < setting.consistent else "flow",
            "readers": [{"task": f"t{reader}",
                         "delay": int(reader < writer or (reader - writer) % setting.cores != 0)}
                        for reader in readers]})
    tasks: list[dict[str, object]] = []
    for index, period in enumerate(periods):
        work = int(period * setting.load * setting.cores / TASKS)
        tasks.append({"name": f"t{index}", "period": period, "core": index % setting.cores,
                      "body": [{"work": [work // 2, work]}, *copies[index]]})
    return {"unit": "us", "cores": setting.cores, "cpu": "chip.yaml" if setting.costs else "ideal",
            "tasks": tasks, "signals": signals}


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(program: Path, folder: Path, setting: Setting) -> str:
    rng = random.Random(1)
    (folder / "chip.yaml").write_text(json.dumps(cost_table(rng)))
    (folder / "system.yaml").write_text(json.dumps(system(rng, setting)))
    wall, cpu = time.monotonic(), cpu_seconds()
    done = subprocess.run([program, "optimize", "system.yaml", "--json", "--objective",
                           setting.objective], cwd=folder, stdout=subprocess.PIPE, check=True)
    wall, cpu = time.monotonic() - wall, cpu_seconds() - cpu
    report = json.loads(done.stdout)
    key = "ram_bytes" if setting.objective == "ram" else "overhead_ppb"
    gap = 1 - report["lower_bound"] / report[key]
    return (f"{wall:5.1f} s, {cpu:5.1f} s of CPU: {report[key] / report['given'][key]:4.0%} of the "
            f"default's, {'proven' if report['proven'] else f'within {gap:.2%}'}")


def main() -> None:
    default = Path(__file__).resolve().parents[1] / "build" / "tickwise"
    program = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else default
    with tempfile.TemporaryDirectory() as folder:
        for setting in SETTINGS:
            print(f"{setting}\n  {measure(program, Path(folder), setting)}", flush=True)


if __name__ == "__main__":
    main()
