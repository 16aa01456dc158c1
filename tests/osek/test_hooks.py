"""Chapters 5 and 11 of OSEK OS 2.2.3, and the test plan's cases for hooks and execution control."""
from application import STARTED, ApplicationCase, every
from harness import main


class Hooks(ApplicationCase):
    def test_start_modes_and_shutdown(self):
        objects = """
            OS os { STARTUPHOOK = TRUE; SHUTDOWNHOOK = TRUE; };
            APPMODE normal; APPMODE service;
            TASK a { PRIORITY = 1; AUTOSTART = TRUE { APPMODE = normal; APPMODE = service; }; };
            TASK b { PRIORITY = 2; AUTOSTART = TRUE { APPMODE = service; }; };
            ISR i { CATEGORY = 2; };
            ALARM again { COUNTER = c; ACTION = ACTIVATETASK { TASK = b; };
                          AUTOSTART = TRUE { APPMODE = normal; ALARMTIME = 1; }; };"""
        code = """
            void StartupHook(void) { tw_raise_interrupt(i); printf("up%u ", GetActiveApplicationMode()); }
            void ShutdownHook(StatusType error) { tw_raise_interrupt(i); printf("down%d ", error); }
            ISR(i) { printf("i "); }
            TASK(a) { printf("a "); tw_work_ns(2 * MS); ShutdownOS(E_OK); printf("never "); }
            TASK(b) { printf("b "); TerminateTask(); }
            int main(void) { DisableAllInterrupts(); StartOS(%s); printf("never "); }"""
        for mode, log in ("OSDEFAULTAPPMODE", "up0 i a b down0"), ("service", "up1 i b a down0"):
            self.prints(objects, code.replace("%s", mode), log)
        self.assertEqual(self.rows("SELECT time_ns, task, value FROM events WHERE kind = 'shutdown'"),
                         [(2_000_000, "a", 0)])
        self.assertEqual(self.rows("SELECT * FROM events WHERE kind = 'service-error'"), [])

    def test_task_hooks_see_the_task_running_and_hold_off_category_2(self):
        self.prints("""
            OS os { PRETASKHOOK = TRUE; POSTTASKHOOK = TRUE; };
            TASK a { PRIORITY = 1; AUTOSTART = TRUE; };
            TASK b { PRIORITY = 2; EVENT = e; }; EVENT e;
            ISR slow { CATEGORY = 2; }; ISR fast { CATEGORY = 1; };""", """
            static void show(char sign) {
                TaskType task; TaskStateType state;
                GetTaskID(&task); GetTaskState(task, &state);
                printf("%c%c%s ", sign, "ab"[task], state == RUNNING ? "" : "?");
                if (ActivateTask(b) != E_OS_CALLEVEL) printf("allowed ");
            }
            void PreTaskHook(void) {
                static int calls;
                if (!calls++) { tw_raise_interrupt(slow); tw_raise_interrupt(fast); }
                show('+');
            }
            void PostTaskHook(void) { show('-'); }
            ISR(slow) { printf("slow "); }
            ISR(fast) { printf("fast "); }
            TASK(a) { ActivateTask(b); Schedule(); SetEvent(b, e); TerminateTask(); }
            TASK(b) { WaitEvent(e); TerminateTask(); }""", "fast +a slow -a +b -b +a -a +b -b +a -a")

    def test_error_hook_learns_the_call_and_does_not_recurse(self):
        self.prints(f"""
            OS os {{ ERRORHOOK = TRUE; USEGETSERVICEID = TRUE; USEPARAMETERACCESS = TRUE; }}; {STARTED}
            COUNTER c {{ MAXALLOWEDVALUE = 9; }};
            ALARM x {{ COUNTER = c; ACTION = ACTIVATETASK {{ TASK = a; }}; }};""", """
            TickType ticks;
            void ErrorHook(StatusType error) {
                printf("%d:", error);
                if (GetAlarm(77, &ticks) != E_OS_ID) printf("?");
                switch (OSErrorGetServiceId()) {
                case OSServiceId_ActivateTask: printf("activate(%u) ", OSError_ActivateTask_TaskID()); break;
                case OSServiceId_GetAlarm: printf("get(%d) ", OSError_GetAlarm_Tick() == &ticks); break;
                case OSServiceId_SetRelAlarm:
                    printf("set(%u,%u,%u) ", OSError_SetRelAlarm_AlarmID(),
                           OSError_SetRelAlarm_increment(), OSError_SetRelAlarm_cycle());
                }
            }
            TASK(a) {
                ActivateTask(42); GetAlarm(x, &ticks); SetRelAlarm(x, 3, 10);
                SuspendAllInterrupts(); GetActiveApplicationMode(); ResumeAllInterrupts();
                TerminateTask();
            }""", "3:activate(42) 5:get(1) 8:set(0,3,10) 16:")
        self.assertEqual(self.rows("SELECT value FROM events WHERE kind = 'service-error'"), [3, 3, 5, 3, 8, 3, 16, 3])

    def test_an_alarm_that_fails_reaches_the_error_hook(self):
        self.prints(f"""
            OS os {{ ERRORHOOK = TRUE; }}; {STARTED} {every(2, "a")}
            TASK b {{ PRIORITY = 2; EVENT = e; }}; EVENT e;
            ALARM x {{ COUNTER = SystemCounter; ACTION = SETEVENT {{ TASK = b; EVENT = e; }};
                       AUTOSTART = TRUE {{ ALARMTIME = 1; }}; }};""", """
            void ErrorHook(StatusType error) { printf("%d:%d ", error, OSErrorGetServiceId() == OSServiceId_SetEvent); }
            TASK(a) { tw_work_ns(3 * MS); ShutdownOS(E_OK); }
            TASK(b) { TerminateTask(); }""", "7:1 4:0", status=1)
        self.assertEqual(self.rows("SELECT kind, time_ns, task FROM violations"),
                         [("lost-activation", 2_000_000, "a")])

    def test_standard_status_hides_from_the_hook_what_a_chip_would_not_detect(self):
        self.prints(f"OS os {{ STATUS = STANDARD; ERRORHOOK = TRUE; }}; {STARTED}", """
            void ErrorHook(void) { printf("hook "); }
            TASK(a) { ActivateTask(9); printf("| "); ActivateTask(a); TerminateTask(); }""", "| hook", status=1)
        self.assertRegex(*self.violations(), "kernel-error: task a .*ActivateTask failed with E_OS_ID")

    def test_standard_status_returns_only_its_own_errors(self):
        self.prints(f"OS os {{ STATUS = STANDARD; }}; {STARTED} TASK b {{ PRIORITY = 2; EVENT = e; }}; EVENT e;", """
            TASK(a) {
                EventMaskType events = 7;
                printf("%d ", GetEvent(b, &events));
                printf("%d %d", (int)events, ActivateTask(a) == E_OS_LIMIT);
                TerminateTask();
            }
            TASK(b) { TerminateTask(); }""", "0 0 1", status=1)
        self.assertRegex(*self.violations(), "GetEvent failed with E_OS_STATE")

    def test_under_trampoline_isrs_and_idling_hold_the_core_as_tasks_do(self):
        objects = """
            OS os { PRETASKHOOK = %s; POSTTASKHOOK = %s; };
            TASK a { PRIORITY = 1; AUTOSTART = TRUE; EVENT = e; }; EVENT e; TASK b { PRIORITY = 2; };
            ISR low { PRIORITY = 1; }; ISR high { PRIORITY = 2; };
            ALARM x { COUNTER = c; ACTION = SETEVENT { TASK = a; EVENT = e; };
                      AUTOSTART = TRUE { ALARMTIME = 1; }; };"""
        code = """
            static void show(const char *what) {
                TaskType task; TaskStateType state;
                GetTaskID(&task); GetTaskState(a, &state);
                printf("%s%c%s ", what, task == INVALID_TASK ? '.' : "ab"[task],
                       (state == RUNNING) == (task == a) ? "" : "?");
            }
            void PreTaskHook(void) { show("+"); }
            void PostTaskHook(void) { show("-"); }
            ISR(low) { tw_raise_interrupt(high); ActivateTask(b); show("low:"); }
            ISR(high) { show("high:"); }
            TASK(a) { tw_raise_interrupt(low); WaitEvent(e); show("a:"); ChainTask(b); }
            TASK(b) { show("b:"); TerminateTask(); }"""
        log = "+a -a +. -. +. high:. -. +. low:. -. +b b:b -b +a -a +. -. +a a:a -a +b b:b -b +."
        for pre, post in (True, True), (True, False), (False, True), (False, False):
            with self.subTest(pre=pre, post=post):
                self.write("all.oil", 'IMPLEMENTATION trampoline {};\n#include "app.oil"\n')
                _, source = self.application(objects % (pre, post), code)
                self.assertEqual(self.tickwise("run", "all.oil", source, "--quiet").stdout.split(),
                                 [word for word in log.split() if {"+": pre, "-": post}.get(word[0], True)])

    def test_an_application_needs_no_task(self):
        self.prints("""
            ALARM x { COUNTER = c; ACTION = ALARMCALLBACK { ALARMCALLBACKNAME = "f"; };
                      AUTOSTART = TRUE { ALARMTIME = 2; }; };""",
                    'ALARMCALLBACK(f) { printf("%d", (int)(tw_now_ns() / MS)); }', "2")


if __name__ == "__main__":
    main()
