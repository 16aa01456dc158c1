"""Scenarios whose tasks call C."""
import textwrap

from harness import Case

HEAD = "#include <stdio.h>\n#include <stdlib.h>\n#include <tickwise/signals.h>\n#define MS 1000000\n"


def task(name, period, **keys):
    """It calls the function of its own name, unless it has a body."""
    return {"name": name, "period": period} | ({} if "body" in keys else {"function": name}) | keys


def signal(name, writer, *readers, **keys):
    return {"name": name, "writer": writer, "readers": list(readers), "type": "int32"} | keys


class Program(Case):
    def program(self, code, tasks, signals=(), **keys):
        self.write("program.c", HEAD + textwrap.dedent(code))
        return self.scenario({"sources": ["program.c"], "duration": "40ms", "tasks": tasks,
                              "signals": list(signals)} | keys)

    def values(self, name, column="value"):
        return self.rows(f"SELECT {column} FROM signal_values WHERE signal = ?"
                         " ORDER BY instance, element", name)

    def details(self, kind):
        return self.rows("SELECT detail FROM violations WHERE kind = ?", kind)

    def stopped(self, scenario):
        return self.tickwise("run", scenario, "--no-trace", status=3).stderr
