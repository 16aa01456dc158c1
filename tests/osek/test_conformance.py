"""Runs the cases of conformance_cases.py under each policy and status."""
import re
from pathlib import Path

from application import PRELUDE, ApplicationCase
from conformance_cases import CASES
from harness import main

OIL = Path(__file__).with_name("conformance.oil")

CHECKS = r"""
#define LOG(word) printf(#word " ")
static void expect(const char *what, unsigned long found, unsigned long wanted)
{
    if (found != wanted)
        printf("[%s is %lu] ", what, found);
}
#define IS(what, wanted) expect(#what, what, wanted)
#define OK(call) IS(call, E_OK)
#define STATE(task, wanted) OK(GetTaskState(task, &state)), IS(state, wanted)
#define EVENTS(task, wanted) OK(GetEvent(task, &mask)), IS(mask, wanted)
#define LEFT(alarm, wanted) OK(GetAlarm(alarm, &ticks)), IS(ticks, wanted)
#define RAISE tw_raise_interrupt
/* A little more, so that the tick at its end has come. */
#define WORK(ms) tw_work_ns((ms) * MS + 1)
TaskType task; TaskStateType state; EventMaskType mask; TickType ticks, now; AlarmBaseType limits;
static int current;
"""


def routine(macro, name, cases):
    branches = "".join(f"case {number}: {case.code[name]} break;\n"
                       for number, case in enumerate(cases) if name in case.code)
    return f"""{macro}({name}) {{
        static int jobs[{len(cases)}];
        int job = ++jobs[current];
        LOG({name});
        switch (current) {{ {branches} }}
        LOG(/{name});
        {"TerminateTask();" if macro == "TASK" else ""}
    }}\n"""


def program(cases):
    objects = re.findall(r"^ +(TASK|ISR) (\w+)", OIL.read_text(), re.M) + [("ALARMCALLBACK", "callback")]
    firsts = ", ".join(next(iter(case.code)) for case in cases)
    return PRELUDE + CHECKS + "".join(routine(*pair, cases) for pair in objects if pair[1] != "driver") + f"""
        TASK(driver) {{
            static const TaskType firsts[] = {{{firsts}}};
            for (; current < {len(cases)}; current++) {{
                ActivateTask(firsts[current]);
                WORK(20);
                puts("");
            }}
            ShutdownOS(E_OK);
        }}"""


class Conformance(ApplicationCase):
    def variant(self, policy, status):
        cases = [case for case in CASES if status == "EXTENDED" or not case.extended]
        self.write("variant.oil", f"#define POLICY {policy}\n#define VARIANT_STATUS {status}\n")
        logs = self.tickwise("run", OIL, self.write("app.c", program(cases)), "-I.", "-q").stdout.splitlines()
        self.assertEqual(len(logs), len(cases))
        for case, log in zip(cases, logs):
            with self.subTest(case.title):
                self.assertEqual(log.strip(), case.full if policy == "FULL" else case.non)

    def test_preemptive_with_extended_status(self):
        self.variant("FULL", "EXTENDED")

    def test_preemptive_with_standard_status(self):
        self.variant("FULL", "STANDARD")

    def test_non_preemptive_with_extended_status(self):
        self.variant("NON", "EXTENDED")

    def test_non_preemptive_with_standard_status(self):
        self.variant("NON", "STANDARD")

    def test_each_class_with_more_than_its_minimum(self):
        """Figure 3-3, and A29: the alarms expire while no task runs."""
        count = 32
        for extended, shared in (False, False), (False, True), (True, False), (True, True):
            events = "".join(f"EVENT = e{i};" for i in range(count)) if extended else ""
            objects = code = ""
            for i in range(count):
                objects += f"""
                    TASK t{i} {{ PRIORITY = {i // 2 if shared else i}; RESOURCE = r{i}; {events}
                                 ACTIVATION = {255 if shared and not extended else 1}; }};
                    RESOURCE r{i}; EVENT e{i};
                    ALARM a{i} {{ COUNTER = c; ACTION = ACTIVATETASK {{ TASK = t{i}; }};
                                  AUTOSTART = TRUE {{ ALARMTIME = 5; }}; }};"""
                waits = f"SetEvent(t{i}, e{i}); WaitEvent(e{i});" if extended else ""
                code += f"""TASK(t{i}) {{ {waits} GetResource(r{i}); printf("{i} ");
                            ReleaseResource(r{i}); TerminateTask(); }}"""
            order = [i ^ shared for i in reversed(range(count))]
            with self.subTest(extended=extended, shared=shared):
                self.prints(objects, code, " ".join(map(str, order)))
                self.assertEqual(self.rows("SELECT * FROM events WHERE kind = 'service-error'"), [])


if __name__ == "__main__":
    main()
