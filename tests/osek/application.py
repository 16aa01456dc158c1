"""Runs OSEK applications that a test gives as text."""
from harness import Case

PRELUDE = """#include "Os.h"
#include <stdio.h>
#include <stdlib.h>
#define MS 1000000ull
"""
STARTED = "TASK a { PRIORITY = 1; AUTOSTART = TRUE; };"


def every(ticks, task):
    """An alarm that activates the task with this period."""
    return f"""ALARM wake_{task} {{ COUNTER = SystemCounter; ACTION = ACTIVATETASK {{ TASK = {task}; }};
        AUTOSTART = TRUE {{ ALARMTIME = {ticks}; CYCLETIME = {ticks}; }}; }};"""


class ApplicationCase(Case):
    def application(self, objects, code):
        self.write("app.oil", f"CPU cpu {{\n{objects}\n}};\n")
        self.write("app.c", PRELUDE + code)
        return "app.oil", "app.c"

    def execute(self, objects, code, *arguments, **options):
        """Runs it into the trace that rows() reads. The standard output is the application's."""
        return self.tickwise("run", *self.application(objects, code), "--quiet", *arguments, **options)

    def prints(self, objects, code, expected, *arguments, **options):
        self.assertEqual(self.execute(objects, code, *arguments, **options).stdout.split(),
                         expected.split())

    def violations(self):
        return self.rows("SELECT kind || ': ' || detail FROM violations")
