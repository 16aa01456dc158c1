#!/usr/bin/env python3
"""The CPU time and memory that input takes just past each limit and just inside it.

Past a limit, it must be refused within a second, in 1 GiB of address space. Inside, it must get a
verdict in 1 GiB of memory; the address space is not capped there, since stacks reserve far more
than they use.

Usage: bench/limits.py [PROGRAM [WORD...]]. With words, only the cases whose names have one.
"""
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable, Iterator, NamedTuple

LARGEST_FILE, MOST_MEMORY = 16 * 2 ** 20, 2 ** 30
SECONDS_TO_REFUSE, SECONDS_TO_RUN = 1, 20
VERDICTS, BAD_INPUT = (0, 1), 2
TASK = "tasks: [{name: a, period: 1s, wcet: 1ns}]\n"


class Limit(NamedTuple):
    name: str
    most: int
    text: Callable[[int], str]  # of a file with so many
    suffix: str = ".yaml"
    valid: bool = True  # false if the file is refused for another reason inside the limit


def each(count: int, item: Callable[[int], str]) -> str:
    return "[" + ",\n".join(item(i) for i in range(count)) + "]\n"


def tasks(count: int, keys: Callable[[int], str] = lambda _: "wcet: 1ns") -> str:
    return "tasks: " + each(count, lambda i: f"{{name: t{i}, period: 1s, {keys(i)}}}")


def pipeline(count: int, links: int) -> str:
    return tasks(count) + "signals: " + each(
        links, lambda i: f"{{name: s{i}, writer: t{i}, readers: [t{(i + 1) % count}]}}")


def signal(keys: str = "", delay: int = 0) -> str:
    return tasks(2) + f"signals: [{{name: s, writer: t0, readers: [{{task: t1, delay: {delay}}}], {keys}}}]\n"


def nested_locks(depth: int) -> str:
    steps = [f"lock: r{i}" for i in range(depth)] + [f"unlock: r{i}" for i in reversed(range(depth))]
    return "resources: " + each(depth, lambda i: f"{{name: r{i}}}") + tasks(
        2, lambda _: f"body: [{', '.join(steps)}]")


def network(ecus: int, links: int) -> str:
    return ("ecus: " + each(ecus, lambda i: f"{{name: e{i}}}")
            + "network:\n links: " + each(links, lambda i: (
                f" {{name: l{i}, bandwidth: 1Mbps, ecus: [e{i % ecus}, e{(i + 1) % ecus}]}}"))
            + tasks(ecus, lambda i: f"wcet: 1ns, ecu: e{i}") + "signals: " + each(
                ecus, lambda i: f"{{name: s{i}, writer: t{i}, readers: [{{task: t0, delay: 1}}]}}"))


def dispatcher(entries: int) -> str:
    return (f"activation: dispatcher\ntasks: [{{name: a, period: 1us, wcet: 1ns}},\n"
            f"  {{name: b, period: {entries // 2 - 1}us, wcet: 1ns}}]\nduration: 1ms\n")


def scenario_limits() -> Iterator[Limit]:
    yield Limit("file size", LARGEST_FILE, lambda n: TASK.ljust(n, "#"))
    yield Limit("nesting", 64, lambda n: "[" * n + "]" * n, valid=False)
    yield Limit("values", 1_000_000, lambda n: "tasks: [{name: a, wcet: 1ns, arrivals: " + each(
        n - 10, lambda i: f"{i}ms") + "}]")
    yield Limit("keys", 499_999, lambda n: "".join(f"k{i}: 1\n" for i in range(n)), valid=False)
    yield Limit("anchors", 100_000, lambda n: each(n, lambda i: f"&a{i} 1"), valid=False)
    yield Limit("aliases", 5, lambda n: "k0: &a0 x\n" + "".join(
        f"k{i + 1}: &a{i + 1} [{f'*a{i}, ' * 10}]\n" for i in range(n)), valid=False)
    yield Limit("merge keys", 60, lambda n: "{<<: " * n + "{" + "".join(
        f"k{i}: 0, " for i in range(400_000)) + "}" * (n + 1), valid=False)
    yield Limit("nested locks", 64, nested_locks)
    yield Limit("a name", 255, lambda n: TASK + "name: " + "n" * n)
    yield Limit("tasks", 20_000, tasks)
    yield Limit("tasks in a pipeline", 20_000, lambda n: pipeline(n, n - 1))
    yield Limit("tasks in a loop", 20_000, lambda n: pipeline(n, n), valid=False)
    yield Limit("tasks that read one signal", 20_000, lambda n: tasks(n) + (
        "signals:\n- name: s\n  writer: t0\n  readers: " + each(n - 1, lambda i: f"   t{i + 1}")))
    yield Limit("tasks that lock one resource", 20_000, lambda n: "resources: [{name: r}]\n" + tasks(
        n, lambda _: "body: [lock: r, work: 1ns, unlock: r]"))
    yield Limit("tasks of many periods", 20_000, lambda n: "duration: 1s\ntasks: " + each(
        n, lambda i: f"{{name: t{i}, period: {1_000_000 + i}us, wcet: 10us}}"))
    yield Limit("links", 1024, lambda n: network(2, n))
    yield Limit("ECUs", 256, lambda n: network(n, n))
    yield Limit("chains", 1024, lambda n: signal() + "chains: " + each(
        n, lambda i: f"{{name: c{i}, path: [t0, s, t1]}}"))
    yield Limit("cores", 256, lambda n: f"cores: {n}\nresources: [{{name: r}}]\n" + tasks(
        n, lambda i: f"core: {i}, body: [lock: r, work: 1us, unlock: r]"))
    yield Limit("activations", 65_535, lambda n: "duration: 1s\n" + (
        f"tasks: [{{name: a, period: 10us, wcet: 1s, activations: {n}}}]"))
    yield Limit("priority", 10 ** 9, lambda n: tasks(2, lambda i: f"wcet: 1ns, priority: {n - 2 * n * i}"))
    yield Limit("signal size", 2 ** 20, lambda n: signal(f"size: {n}"))
    yield Limit("buffers", 65_535, lambda n: signal(f"buffers: {n}"))
    yield Limit("memory of signals", 255, lambda n: signal(f"buffers: {n}, size: {2 ** 20}"))
    yield Limit("delay", 10_000, lambda n: signal(delay=n))
    yield Limit("dispatcher table", 2_000_000, lambda n: dispatcher(2 * n))
    yield Limit("time", 2 ** 60 - 1, lambda n: f"tasks: [{{name: a, period: {n}ns, wcet: {n}ns}}]")
    yield Limit("drift", 100_000, lambda n: TASK + f"ecus: [{{name: e, drift: {n}}}]")


def kernel_limits() -> Iterator[Limit]:
    def served(servers: int, count: int) -> str:
        return ("kernel: hsf\nservers: " + each(servers, lambda i: f"{{name: v{i}, period: 1ms, budget: 1us}}")
                + tasks(count, lambda i: f"wcet: 1ns, server: v{i % servers}"))

    def channel(keys: str) -> str:
        return (f"kernel: ct\nchannels: [{{name: c, {keys}}}]\n"
                + tasks(2, lambda i: f"body: [{('send', 'receive')[i]}: c]"))

    yield Limit("hsf tasks", 4096, lambda n: served(1, n))
    yield Limit("hsf servers", 256, lambda n: served(n, n))
    yield Limit("ct tasks", 10_000, lambda n: "kernel: ct\n" + tasks(n))
    yield Limit("ct capacity", 65_535, lambda n: channel(f"capacity: {n}"))
    yield Limit("ct memory of channels", 4094, lambda n: channel(f"capacity: {n}, size: 65535"))


def oil_limits() -> Iterator[Limit]:
    def limit(name: str, most: int, objects: Callable[[int], str]) -> Limit:
        return Limit(f"OIL {name}", most, lambda n: "CPU c { TASK t { PRIORITY = 1; };\n" + objects(n) + "};",
                     ".oil")

    def lines(item: Callable[[int], str]) -> Callable[[int], str]:
        return lambda n: "".join(item(i) + "\n" for i in range(n))

    yield limit("tokens", 124_995, lambda n: "OS o {" + "A = 1;\n" * n + "};")
    yield limit("includes", 1000, lines(lambda _: '#include "empty"'))
    yield limit("macros", 1000, lines(lambda i: f"#define M{i} {i}"))
    yield limit("macros that multiply", 4, lambda n: "#define M0 A = 1;\n" + lines(
        lambda i: f"#define M{i + 1}" + f" M{i}" * 10)(n) + f"OS o {{ M{n} }};")
    yield limit("conditions", 16, lambda n: "#if 1\n" * n + "#endif\n" * n)
    yield limit("blocks", 30, lambda n: "OS o {" + "A = B {" * n + "};" * (n + 1))
    yield limit("tasks", 999, lines(lambda i: f"TASK t{i} {{ PRIORITY = {i}; AUTOSTART = TRUE; }};"))
    yield limit("ISRs", 250, lines(lambda i: f"ISR i{i} {{ CATEGORY = 2; }};"))


def cap(address_space: bool) -> None:
    if address_space:
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS_TO_RUN, SECONDS_TO_RUN))


def measure(program: Path, folder: Path, limit: Limit, count: int) -> bool:
    """Prints one case, and says whether it went as it should."""
    path = folder / f"input{limit.suffix}"
    path.write_text(limit.text(count))
    command = ["analyze"] if limit.suffix == ".oil" else ["run", "--no-trace"]
    refused = count > limit.most or not limit.valid
    with tempfile.TemporaryFile("w+") as errors:
        child = subprocess.Popen([program, *command, path.name, "--quiet"], cwd=folder, stderr=errors,
                                 preexec_fn=lambda: cap(refused))
        _, ending, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(ending)
        errors.seek(0)
        message = errors.readline().strip()
    seconds = usage.ru_utime + usage.ru_stime
    if refused:
        good = child.returncode == BAD_INPUT and seconds < SECONDS_TO_REFUSE
    else:
        good = child.returncode in VERDICTS and usage.ru_maxrss * 1024 < MOST_MEMORY
    print(f"{'ok' if good else 'BAD':4}{limit.name:30}{count:>20,}  status {child.returncode:2}"
          f"{seconds:6.2f} s{usage.ru_maxrss >> 10:5} MiB  {message[:90]}", flush=True)
    return good


def main() -> int:
    default = Path(__file__).resolve().parents[1] / "build" / "tickwise"
    program = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else default
    limits = [limit for limit in (*scenario_limits(), *kernel_limits(), *oil_limits())
              if any(word in limit.name for word in sys.argv[2:] or [""])]
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "empty").touch()
        good = [measure(program, Path(folder), limit, count)
                for limit in limits for count in (limit.most, limit.most + 1)]
    return 0 if all(good) else 1


if __name__ == "__main__":
    sys.exit(main())
