"""One scenario under simavr and on the virtual CPU, side by side."""
import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple

from avr_chip import HERTZ, Bench, Refusal
from avr_systems import seeds_held_out, system_of
from fit_costs import Mark, read_marks

NS_PER_CYCLE = 1e9 / HERTZ


class Outcome(NamedTuple):
    order: list[tuple[str, str]]  # "start" or "finish", and the task
    reads: dict[tuple[str, str], list[int]]  # by task and signal: the low byte of each instance
    finishes: dict[str, list[float]]  # in cycles
    overhead: int


class Comparison(NamedTuple):
    chip: Outcome
    virtual: Outcome
    releases: dict[str, list[float]]
    cycles: int
    stack: int  # the most bytes that any stack has held
    lost: bool  # an activation, on the virtual CPU

    def same_order(self) -> bool:
        return self.chip.order == self.virtual.order

    def overhead_share(self) -> float:
        return self.chip.overhead / self.cycles

    def overhead_error(self) -> float:
        return self.virtual.overhead / self.chip.overhead - 1

    def response_errors(self) -> dict[str, float]:
        """Of each task's worst response, among the jobs that finished on both."""
        errors = {}
        for task, releases in self.releases.items():
            jobs = list(zip(releases, self.virtual.finishes[task], self.chip.finishes[task]))
            if jobs:
                errors[task] = (max(end - release for release, end, _ in jobs) /
                                max(end - release for release, _, end in jobs) - 1)
        return errors


def values_of(mark: Mark) -> dict[str, str]:
    return dict(word.split("=", 1) for word in mark.words if "=" in word)


def chip_outcome(marks: list[Mark]) -> Outcome:
    outcome = Outcome([], defaultdict(list), defaultdict(list), marks[-1].overhead)
    last_read: dict[str, list[int]] = {}
    for mark in marks:
        values = values_of(mark)
        task = values.get("task", "")
        if mark.kind in ("start", "finish"):
            outcome.order.append((mark.kind, task))
        if mark.kind == "finish":
            outcome.finishes[task].append(mark.cycle)
        elif mark.kind == "read":
            last_read[task] = outcome.reads[task, values["signal"]]
            last_read[task].append(int(values["got"]))
        elif mark.kind == "retry":
            last_read[task].pop()
    return outcome


def virtual_outcome(trace: sqlite3.Connection) -> Outcome:
    order = trace.execute("SELECT 'start', task, start_ns AS ns FROM jobs WHERE ns NOTNULL UNION ALL "
                          "SELECT 'finish', task, finish_ns AS ns FROM jobs WHERE ns NOTNULL "
                          "ORDER BY ns, 1").fetchall()
    outcome = Outcome([(kind, task) for kind, task, _ in order], defaultdict(list), defaultdict(list),
                      trace.execute("SELECT sum(cycles) FROM costs").fetchone()[0])
    for kind, task, ns in order:
        if kind == "finish":
            outcome.finishes[task].append(ns / NS_PER_CYCLE)
    for task, signal, got in trace.execute("SELECT reader, signal, got FROM reads ORDER BY time_ns"):
        outcome.reads[task, signal].append(got % 256)
    return outcome


def run_virtually(bench: Bench, *options: str) -> sqlite3.Connection:
    path = bench.folder / "trace.db"
    bench.tickwise("run", "-o", path, *options)
    return sqlite3.connect(path)


def compare(bench: Bench) -> Comparison:
    """Of the scenario that the bench has loaded."""
    bench.build()
    marks = read_marks(bench.observe())
    with closing(run_virtually(bench)) as trace:
        releases: dict[str, list[float]] = defaultdict(list)
        for task, ns in trace.execute("SELECT task, release_ns FROM jobs WHERE NOT lost ORDER BY job"):
            releases[task].append(ns / NS_PER_CYCLE)
        return Comparison(chip_outcome(marks), virtual_outcome(trace), releases, marks[-1].cycle,
                          int(values_of(marks[-1])["stack"]),
                          trace.execute("SELECT sum(lost) FROM jobs").fetchone()[0] > 0)


def errors_with_scaled_costs(bench: Bench, both: Comparison, factor: float) -> dict[str, float]:
    """Of the same run on the chip, against a table with every cost multiplied."""
    head, costs = bench.table.read_text().split("\ncosts:")
    table = bench.folder / "scaled.yaml"
    table.write_text(head + "\ncosts:" +
                     re.sub(r"(?<=: )\d+", lambda cycles: str(round(int(cycles[0]) * factor)), costs))
    with closing(run_virtually(bench, "--set", f"cpu={table}")) as trace:
        return both._replace(virtual=virtual_outcome(trace)).response_errors()


def held_out(kernel: str, bench: Bench) -> Iterator[tuple[int, Comparison]]:
    """Systems that the fit has not seen, with overhead of 5 to 30 %, that lose no activation."""
    for seed in seeds_held_out():
        bench.load(system_of(kernel, seed))
        try:
            comparison = compare(bench)
        except Refusal:
            continue
        if 0.05 <= comparison.overhead_share() <= 0.3 and not comparison.lost:
            yield seed, comparison
