"""Runs a scenario under simavr and on the virtual CPU."""
import json
import os
import re
import subprocess
from functools import cache
from pathlib import Path
from typing import Any

from fit_costs import Charge, Mark, read_charges, read_marks

ROOT = Path(__file__).resolve().parents[1]
TABLE = ROOT / "scenarios" / "cpus" / "atmega1280.yaml"
PROGRAM = Path(os.environ.get("TICKWISE", ROOT / "build" / "tickwise"))
HERTZ = 16_000_000

Scenario = dict[str, Any]


class Failure(Exception):
    pass


class Refusal(Failure):
    """Tickwise takes the scenario for bad input."""


def call(*words: str | Path, statuses: tuple[int, ...] = (0,)) -> str:
    try:
        done = subprocess.run(words, capture_output=True, text=True, check=False)
    except OSError as error:
        raise Failure(f"{error}; `./dev test` installs and builds what this needs") from error
    if done.returncode not in statuses:
        kind = Refusal if words[0] == PROGRAM and done.returncode == 2 else Failure
        raise kind(f"{' '.join(map(str, words))}\n{done.stderr[-2000:]}")
    return done.stdout


@cache
def cost_points() -> dict[tuple[str, str], str]:
    """The key of each point, by its file and its name in C."""
    definition = re.compile(r'\b(\w+)\s*=\s*\{\s*(?:\.key\s*=\s*)?"([\w-]+\.[\w.-]+)",')
    files = sorted([*ROOT.glob("kernels/**/*.c"), *ROOT.glob("plugins/**/*.[ch]")])
    return {(str(file.relative_to(ROOT)), name): key
            for file in files for name, key in definition.findall(file.read_text())}


@cache
def key_of(file: str, name: str) -> str:
    """A probe has only the point's name, since a key would take up the chip's RAM."""
    points = cost_points()
    keys = [key for (_, known), key in points.items() if known == name]
    key = points.get((os.path.normpath(file), name), keys[0] if len(keys) == 1 else None)
    if not key:
        raise Failure(f"{file} charges `{name}`, which is not the name of one cost point")
    return key


class Bench:
    """A folder with one firmware project, whose objects serve each scenario of a kernel."""

    def __init__(self, folder: Path, table: Path = TABLE, make: tuple[str, ...] = ()) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.table, self.make = folder, table, make
        self.project, self.scenario = folder / "project", folder / "scenario.json"
        self.logs: dict[str, list[Mark]] = {}

    def tickwise(self, command: str, *words: str | Path) -> str:
        return call(PROGRAM, command, self.scenario, "--set", f"cpu={self.table}", *words,
                    statuses=(0, 1) if command != "generate" else (0,))

    def load(self, scenario: Scenario | Path) -> None:
        if isinstance(scenario, Path):
            self.scenario = scenario
        else:
            self.scenario = self.folder / "scenario.json"
            self.scenario.write_text(json.dumps(scenario))

    def generate(self, *options: str | Path) -> None:
        self.tickwise("generate", "--target", "avr", "-o", self.project, *options)

    def build(self, *options: str | Path) -> tuple[int, int]:
        self.generate(*options)
        return self.compile()

    def compile(self) -> tuple[int, int]:
        """Gives the bytes of flash and of RAM."""
        report = call("make", "-s", "-C", self.project, "observe", "firmware.elf", *self.make)
        flash, ram = map(int, re.findall(r"(\d+) bytes", report))
        return flash, ram

    def observe(self, *options: str) -> str:
        """Runs what has been built."""
        return call(self.project / "observe", self.project / "firmware.elf",
                    self.project / "run.txt", *options, statuses=(0, 1))

    def run_on_chip(self) -> list[Mark]:
        self.generate()
        identity = (self.project / ".generated").read_text()
        if identity not in self.logs:
            self.compile()
            self.logs[identity] = [
                mark._replace(words=(key_of(*mark.words),)) if mark.kind == "charge" else mark
                for mark in read_marks(self.observe("--costs"))]
        return self.logs[identity]

    def run_virtually(self) -> list[tuple[int, Charge]]:
        log = self.folder / "costs.log"
        self.tickwise("run", "--no-trace", "--cost-log", log)
        return read_charges(log.read_text())
