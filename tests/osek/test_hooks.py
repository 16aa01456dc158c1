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


if __name__ == "__main__":
    main()
