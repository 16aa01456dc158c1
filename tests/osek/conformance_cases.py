"""What OSEK OS 2.2.3 requires of tasks, interrupts, events, resources and alarms.

A case names its sections of the specification ("4.6") and its cases in the OSEK OS Test Plan 2.0
(T, I, E, R or A, for those five groups, and a number). It gives code to some of the tasks and ISRs
of conformance.oil, and the first of them is started. Each logs `name` as it begins and `/name` as
it ends. `job` counts its runs within the case.

Where the plan, written for OSEK 2.0, differs from 2.2.3, the specification holds: ISRs may use
resources and GetTaskID (R3, R10, T37). Category 3 and the interrupt descriptor are gone (I1 to I5,
I8, I10, I12, T21, T26, T36, T38, E13, E24, R4, R11), and nesting has no limit here (R5)."""
from collections import namedtuple

Case = namedtuple("Case", "title code full non extended")
CASES = []


def case(title, full, non=None, extended=False, **code):
    """The logs with full preemption, and without if that differs."""
    CASES.append(Case(title, code, full, non or full, extended))


def fails(title, log, non=None, **code):
    """A case for the extended status alone."""
    case(title, log, non, True, **code)


# Tasks.
fails("T1 T24 T40: a task that does not exist", "mid /mid",
      mid="""IS(ActivateTask(99), E_OS_ID); IS(ActivateTask(INVALID_TASK), E_OS_ID);
             IS(ChainTask(99), E_OS_ID); IS(GetTaskState(99, &state), E_OS_ID);""")
case("T2 T3 T23: activating a higher task", "mid high /high /mid", "mid /mid high /high",
     mid="OK(ActivateTask(high));")
case("T4 T5: activating a lower and an equal task", "mid /mid peer /peer low /low",
     mid="OK(ActivateTask(low)); OK(ActivateTask(peer)); STATE(low, READY); STATE(peer, READY);")
case("T6 T7: activation clears the events", "mid xhigh /xhigh xhigh /xhigh /mid",
     mid="for (int i = 0; i < 2; i++) { OK(ActivateTask(xhigh)); OK(Schedule()); }",
     xhigh="EVENTS(xhigh, 0); OK(SetEvent(xhigh, ea));")
case("T8 T9: activating a lower and an equal extended task", "mid /mid xmid /xmid xlow /xlow",
     mid="OK(ActivateTask(xlow)); OK(ActivateTask(xmid)); EVENTS(xlow, 0); EVENTS(xmid, 0);")
case("T10 T12 T13 T30: activations up to the limit", "mid /mid low /low low /low",
     mid="""OK(ActivateTask(low)); OK(ActivateTask(low));
            IS(ActivateTask(low), E_OS_LIMIT); IS(ChainTask(low), E_OS_LIMIT);""")
case("T11 T16 T31: an extended task has one activation", "xmid /xmid xlow /xlow",
     xmid="""OK(ActivateTask(xlow)); IS(ActivateTask(xlow), E_OS_LIMIT);
             IS(ChainTask(xlow), E_OS_LIMIT); IS(ActivateTask(xmid), E_OS_LIMIT);""")
case("T14 T15 T17 T18, 4.3: requests keep their order",
     "mid /mid peer /peer mid /mid peer /peer xmid /xmid peer /peer",
     mid="""if (job == 1) { OK(ActivateTask(peer)); OK(ActivateTask(mid)); OK(ActivateTask(peer));
            IS(ActivateTask(mid), E_OS_LIMIT); OK(ActivateTask(xmid)); OK(ActivateTask(peer)); }""")
case("T19 T33: a waiting task is active", "xhigh mid /mid low /xhigh /low", "xhigh mid /mid low /low /xhigh",
     xhigh="OK(ActivateTask(mid)); OK(WaitEvent(ea));",
     mid="""IS(ActivateTask(xhigh), E_OS_LIMIT); IS(ChainTask(xhigh), E_OS_LIMIT);
            OK(ActivateTask(low));""",
     low="OK(SetEvent(xhigh, ea));")
fails("T20 T25 T35 E12 E23: what only a task may call", "xmid isr1 /isr1 /xmid",
      xmid="RAISE(isr1);",
      isr1="""IS(TerminateTask(), E_OS_CALLEVEL); IS(ChainTask(low), E_OS_CALLEVEL);
              IS(Schedule(), E_OS_CALLEVEL); IS(ClearEvent(ea), E_OS_CALLEVEL);
              IS(WaitEvent(ea), E_OS_CALLEVEL);""")
fails("T22 T27 E22, 13.2.3.4: no rescheduling with a resource", "xmid /xmid",
      xmid="""OK(GetResource(inner)); IS(TerminateTask(), E_OS_RESOURCE);
              IS(ChainTask(low), E_OS_RESOURCE); IS(Schedule(), E_OS_RESOURCE);
              IS(WaitEvent(ea), E_OS_RESOURCE); OK(ReleaseResource(inner)); STATE(low, SUSPENDED);""")
case("T28: chaining a suspended task", "mid peer /peer low /low",
     mid="OK(ActivateTask(peer)); ChainTask(low);")
case("T29: a task that chains itself goes behind its equals", "xmid peer /peer xmid /xmid",
     xmid="EVENTS(xmid, 0); if (job == 1) { OK(SetEvent(xmid, ea)); OK(ActivateTask(peer)); ChainTask(xmid); }")
case("T32: chaining a ready task", "mid low /low low /low", mid="OK(ActivateTask(low)); ChainTask(low);")
case("T34: Schedule lets only higher tasks run", "mid high /high . /mid peer /peer",
     mid="OK(ActivateTask(peer)); OK(ActivateTask(high)); OK(Schedule()); LOG(.); OK(Schedule());")
case("T37 T39 T41: identity and states", "xhigh mid isr1 /isr1 /xhigh /mid low /low",
     xhigh="OK(ActivateTask(mid)); OK(ActivateTask(low)); OK(WaitEvent(ea));",
     mid="""OK(GetTaskID(&task)); IS(task, mid); STATE(mid, RUNNING); STATE(xhigh, WAITING);
            STATE(low, READY); STATE(top, SUSPENDED); RAISE(isr1); OK(SetEvent(xhigh, ea));
            OK(Schedule());""",
     isr1="OK(GetTaskID(&task)); IS(task, mid); STATE(mid, RUNNING);")
case("4.5: a preempted task stays first of its priority", "mid high /high /mid peer /peer",
     mid="OK(ActivateTask(peer)); OK(ActivateTask(high)); OK(Schedule());", high="STATE(mid, READY);")
case("4.5: a task that has waited is last of its priority", "xmid mid /mid peer /peer /xmid",
     xmid="OK(ActivateTask(mid)); OK(WaitEvent(ea));",
     mid="OK(ActivateTask(peer)); OK(SetEvent(xmid, ea));")

# Interrupts.
case("I6 I9 I11: rescheduling follows the ISR", "mid isr1 /isr1 high /high /mid",
     "mid isr1 /isr1 /mid high /high", mid="RAISE(isr1);", isr1="OK(ActivateTask(high));")
case("I7: a more urgent ISR nests, and tasks wait for the outermost",
     "mid isr1 isr2 fast /fast /isr2 /isr1 high /high /mid",
     "mid isr1 isr2 fast /fast /isr2 /isr1 /mid high /high",
     mid="RAISE(isr1);", isr1="RAISE(isr2);", isr2="OK(ActivateTask(high)); RAISE(fast);")
case("6: a less urgent ISR waits, but goes before any task",
     "mid fast /fast isr2 /isr2 isr1 /isr1 high /high /mid",
     "mid fast /fast isr2 /isr2 isr1 /isr1 /mid high /high",
     mid="RAISE(fast);", fast="RAISE(isr2);", isr2="OK(ActivateTask(high)); RAISE(isr1);")
case("6: an ISR does not interrupt itself", "mid isr1 /isr1 isr1 /isr1 /mid",
     mid="RAISE(isr1);", isr1="if (job == 1) RAISE(isr1);")
case("13.3.2.1: disabling holds both categories, and one request of each",
     "mid . fast /fast isr2 /isr2 isr1 /isr1 /mid",
     mid="""DisableAllInterrupts(); RAISE(isr1); RAISE(isr1); RAISE(fast); RAISE(isr2); LOG(.);
            EnableAllInterrupts();""")
case("13.3.2.3: suspensions of all interrupts nest", "mid . fast /fast /mid",
     mid="""SuspendAllInterrupts(); SuspendAllInterrupts(); RAISE(fast); ResumeAllInterrupts();
            LOG(.); ResumeAllInterrupts();""")
case("13.3.2.5: suspending the system's interrupts spares category 1", "mid fast /fast . isr2 /isr2 /mid",
     mid="""SuspendOSInterrupts(); SuspendOSInterrupts(); RAISE(isr2); RAISE(fast);
            ResumeOSInterrupts(); LOG(.); ResumeOSInterrupts();""",
     fast="SuspendOSInterrupts(); ResumeOSInterrupts();")
case("13.3.2: the two suspensions nest in each other", "mid fast /fast . isr1 /isr1 /mid",
     mid="""SuspendOSInterrupts(); SuspendAllInterrupts(); RAISE(fast); RAISE(isr1);
            ResumeAllInterrupts(); LOG(.); ResumeOSInterrupts();""")
case("13.3.2: enabling in an ISR restores its own level", "mid isr2 . fast /fast /isr2 isr1 /isr1 /mid",
     mid="RAISE(isr2);",
     isr2="DisableAllInterrupts(); RAISE(isr1); RAISE(fast); LOG(.); EnableAllInterrupts();")
case("13.3.2: a suspension holds alarms back", "mid . callback /callback /mid",
     mid="OK(SetRelAlarm(calls, 1, 0)); SuspendOSInterrupts(); WORK(3); LOG(.); ResumeOSInterrupts();")
fails("12.2: services where they are not allowed", "mid fast /fast callback /callback /mid",
      mid="""RAISE(fast); OK(SetRelAlarm(calls, 1, 0)); WORK(2); DisableAllInterrupts();
             IS(ActivateTask(high), E_OS_SYS_DISABLEDINT); EnableAllInterrupts();""",
      fast="IS(ActivateTask(high), E_OS_CALLEVEL);", callback="IS(ActivateTask(high), E_OS_CALLEVEL);")

# Events.
fails("E1 E2 E3 E11 E15 E16 E17 E21: tasks without events", "mid /mid",
      mid="""IS(SetEvent(99, ea), E_OS_ID); IS(SetEvent(mid, ea), E_OS_ACCESS);
             IS(SetEvent(xlow, ea), E_OS_STATE); IS(GetEvent(99, &mask), E_OS_ID);
             IS(GetEvent(mid, &mask), E_OS_ACCESS); IS(GetEvent(xlow, &mask), E_OS_STATE);
             IS(ClearEvent(ea), E_OS_ACCESS); IS(WaitEvent(ea), E_OS_ACCESS);""")
case("E4 E5 E6 E8 E20 E25: only an awaited event ends the wait", "xhigh mid . /xhigh /mid",
     "xhigh mid . /mid /xhigh",
     xhigh="OK(ActivateTask(mid)); OK(WaitEvent(ea | eb)); EVENTS(xhigh, eb | ec);",
     mid="""OK(SetEvent(xhigh, ec)); STATE(xhigh, WAITING); EVENTS(xhigh, ec); LOG(.);
            OK(SetEvent(xhigh, eb));""")
case("E7 E9 E10 E19: waking a lower task", "xlow mid /mid /xlow",
     xlow="OK(SetRelAlarm(to_mid, 1, 0)); OK(WaitEvent(ea)); EVENTS(xlow, ea | eb);",
     mid="OK(SetEvent(xlow, ea)); STATE(xlow, READY); OK(SetEvent(xlow, eb)); EVENTS(xlow, ea | eb);")
case("E14 E18 E26: events stay until they are cleared", "xmid /xmid peer /peer",
     xmid="""OK(ActivateTask(peer)); OK(SetEvent(xmid, ea | eb)); OK(WaitEvent(ea));
             OK(WaitEvent(ea | ec)); OK(ClearEvent(ea | ec)); EVENTS(xmid, eb);""")
case("7: an ISR sets an event", "xhigh mid isr1 /isr1 /xhigh /mid", "xhigh mid isr1 /isr1 /mid /xhigh",
     xhigh="OK(ActivateTask(mid)); OK(WaitEvent(ea));", mid="RAISE(isr1);",
     isr1="OK(SetEvent(xhigh, ea)); EVENTS(xhigh, ea);")

# Resources.
fails("R1 R2 R9 R12, 13.4.3: resources that cannot be had", "high isr2 /isr2 /high",
      high="""IS(GetResource(inner), E_OS_ACCESS); IS(ReleaseResource(inner), E_OS_ACCESS);
              IS(GetResource(99), E_OS_ID); IS(ReleaseResource(99), E_OS_ID);
              IS(GetResource(group), E_OS_ID); IS(ReleaseResource(outer), E_OS_NOFUNC);
              OK(GetResource(outer)); IS(GetResource(outer), E_OS_ACCESS); RAISE(isr2);
              OK(ReleaseResource(outer));""",
      isr2="IS(GetResource(device), E_OS_ACCESS); IS(GetResource(RES_SCHEDULER), E_OS_ACCESS);")
fails("8.2: resources are released in reverse order", "mid /mid",
      mid="""OK(GetResource(outer)); OK(GetResource(inner)); IS(ReleaseResource(outer), E_OS_NOFUNC);
             OK(ReleaseResource(inner)); OK(ReleaseResource(outer));""")
case("R6 R7 R13 R14: the ceiling", "low top /top . high /high mid /mid /low",
     "low . /low top /top high /high mid /mid",
     low="""OK(GetResource(outer)); OK(ActivateTask(mid)); OK(ActivateTask(high));
            OK(ActivateTask(top)); LOG(.); OK(ReleaseResource(outer));""")
case("8.5: nested ceilings come down step by step", "low high /high . mid /mid /low",
     "low . /low high /high mid /mid",
     low="""OK(GetResource(inner)); OK(GetResource(outer)); OK(ActivateTask(mid));
            OK(ActivateTask(high)); OK(ReleaseResource(outer)); LOG(.); OK(ReleaseResource(inner));""")
case("8.5: a lower ceiling inside a higher one lowers nothing", "low . high /high /low", "low . /low high /high",
     low="""OK(GetResource(outer)); OK(GetResource(inner)); OK(ActivateTask(high));
            OK(ReleaseResource(inner)); LOG(.); OK(ReleaseResource(outer));""")
case("R8 R15 R16: the scheduler as a resource", "low isr1 /isr1 . top /top /low",
     "low isr1 /isr1 . /low top /top",
     low="OK(GetResource(RES_SCHEDULER)); RAISE(isr1); LOG(.); OK(ReleaseResource(RES_SCHEDULER));",
     isr1="OK(ActivateTask(top));")
case("R3 R10, 8.6: a resource shared with an ISR", "mid isr2 /isr2 . isr1 /isr1 top /top /mid",
     "mid isr2 /isr2 . isr1 /isr1 /mid top /top",
     mid="OK(GetResource(device)); RAISE(isr1); RAISE(isr2); LOG(.); OK(ReleaseResource(device));",
     isr2="OK(ActivateTask(top));", isr1="OK(GetResource(device)); OK(ReleaseResource(device));")
case("8.6: a resource shared by two ISRs", "mid isr1 fast /fast . isr2 /isr2 /isr1 /mid",
     mid="RAISE(isr1);",
     isr1="OK(GetResource(bus)); RAISE(isr2); RAISE(fast); LOG(.); OK(ReleaseResource(bus));")
case("8.1: linked resources nest, and share a ceiling", "low . high /high /low", "low . /low high /high",
     low="""OK(GetResource(base)); OK(GetResource(alias)); OK(GetResource(alias_of_alias));
            OK(ActivateTask(high)); OK(ReleaseResource(alias_of_alias)); OK(ReleaseResource(alias));
            LOG(.); OK(ReleaseResource(base));""")
case("8.7: an internal resource is given up only by Schedule",
     "member top /top . leader /leader mid /mid . /member peer /peer",
     "member . top /top leader /leader mid /mid . /member peer /peer",
     member="""OK(ActivateTask(leader)); OK(ActivateTask(mid)); OK(ActivateTask(top)); LOG(.);
               OK(Schedule()); OK(ActivateTask(peer)); LOG(.);""")
case("8.7: and by waiting", "member leader /leader mid /mid /member peer /peer",
     member="OK(ActivateTask(leader)); OK(WaitEvent(ea)); OK(ActivateTask(peer));",
     leader="OK(SetEvent(member, ea)); OK(ActivateTask(mid));")

# Alarms. A tick of `clock` is 1 ms, and it counts to 99.
fails("A1 A3 A7 A16 A25: an alarm that does not exist", "mid /mid",
      mid="""IS(GetAlarmBase(99, &limits), E_OS_ID); IS(GetAlarm(99, &ticks), E_OS_ID);
             IS(SetRelAlarm(99, 1, 0), E_OS_ID); IS(SetAbsAlarm(99, 1, 0), E_OS_ID);
             IS(CancelAlarm(99), E_OS_ID);""")
for service, plan in ("SetRelAlarm", "A10 A11 A12 A13"), ("SetAbsAlarm", "A19 A20 A21 A22"):
    fails(f"{plan}: values outside the counter's limits", "mid /mid",
          mid=f"""IS({service}(calls, -1, 0), E_OS_VALUE); IS({service}(calls, 100, 0), E_OS_VALUE);
                  IS({service}(calls, 5, 1), E_OS_VALUE); IS({service}(calls, 5, 100), E_OS_VALUE);
                  OK({service}(calls, 99, 99)); OK(CancelAlarm(calls));""")
case("A2, 13.6.4: the counter's limits", "mid /mid",
     mid="""OK(GetAlarmBase(calls, &limits)); IS(limits.maxallowedvalue, 99); IS(limits.ticksperbase, 5);
            IS(limits.mincycle, 2); IS(OSMAXALLOWEDVALUE_clock, 99); IS(OSTICKSPERBASE_clock, 5);
            IS(OSMINCYCLE_clock, 2); IS(OSMAXALLOWEDVALUE, 99); IS(OSTICKSPERBASE, 5);
            IS(OSMINCYCLE, 2); IS(OSTICKDURATION, 1000000);""")
for alarm, plan in ("to_high", "A5 A8 A14 A17 A27"), ("to_event", "A6 A9 A15 A18 A28"):
    case(f"A4 A26 {plan}: setting, reading and cancelling", "mid /mid",
         mid=f"""IS(GetAlarm({alarm}, &ticks), E_OS_NOFUNC); IS(CancelAlarm({alarm}), E_OS_NOFUNC);
                 OK(SetRelAlarm({alarm}, 9, 0)); LEFT({alarm}, 9); WORK(4); LEFT({alarm}, 5);
                 IS(SetRelAlarm({alarm}, 1, 0), E_OS_STATE); IS(SetAbsAlarm({alarm}, 1, 0), E_OS_STATE);
                 OK(CancelAlarm({alarm})); IS(GetAlarm({alarm}, &ticks), E_OS_NOFUNC);""")
case("A23 A24, 13.6.3.4: an absolute value that has passed comes after the overrun", "mid /mid",
     mid="""OK(GetCounterValue(clock, &now)); OK(SetAbsAlarm(to_high, (now + 7) % 100, 0));
            LEFT(to_high, 7); OK(SetAbsAlarm(to_event, (now + 99) % 100, 0)); LEFT(to_event, 99);
            OK(SetAbsAlarm(calls, now, 0)); LEFT(calls, 100);
            OK(CancelAlarm(to_high)); OK(CancelAlarm(to_event)); OK(CancelAlarm(calls));""")
case("A30 A31 A32: an alarm activates a task", "mid . high /high /mid low /low", "mid . /mid high /high low /low",
     mid="""OK(SetRelAlarm(to_high, 3, 0)); OK(SetRelAlarm(to_low, 1, 0)); WORK(2); STATE(low, READY);
            LOG(.); WORK(1); IS(GetAlarm(to_high, &ticks), E_OS_NOFUNC);""")
case("A33 A35: an alarm sets an event that is not awaited", "xhigh /xhigh",
     xhigh="OK(SetRelAlarm(to_event, 1, 0)); WORK(1); EVENTS(xhigh, ea);")
case("A34 A36: an alarm ends a wait", "xhigh mid /xhigh /mid", "xhigh mid /mid /xhigh",
     xhigh="OK(SetRelAlarm(to_event, 1, 0)); OK(ActivateTask(mid)); OK(WaitEvent(ea));", mid="WORK(2);")
case("9.2 9.3: a cyclic callback, across the overrun",
     "mid callback /callback . callback /callback . callback /callback /mid",
     mid="""OK(SetRelAlarm(calls, 2, 90)); WORK(91); LEFT(calls, 1); LOG(.); WORK(90); LOG(.); WORK(1);
            LEFT(calls, 90); OK(CancelAlarm(calls));""",
     callback="SuspendAllInterrupts(); ResumeAllInterrupts();")
case("11.1: only category 1 interrupts a callback", "mid callback fast /fast /callback isr2 /isr2 /mid",
     mid="OK(SetRelAlarm(calls, 1, 0)); WORK(1);", callback="RAISE(isr2); RAISE(fast);")
case("13.6.3.3: an increment of 0 expires at once", "mid high /high /mid", "mid /mid high /high",
     mid="OK(SetRelAlarm(to_high, 0, 0));")
case("9: an ISR sets and cancels alarms", "mid isr1 /isr1 /mid low /low", mid="RAISE(isr1);",
     isr1="OK(SetRelAlarm(to_low, 2, 0)); OK(SetRelAlarm(to_high, 1, 0)); OK(CancelAlarm(to_high));")
case("9: alarms expire during an ISR, or a resource shared with one", "mid isr2 callback /callback /isr2 . high /high /mid",
     "mid isr2 callback /callback /isr2 . /mid high /high",
     mid="""OK(GetResource(device)); RAISE(isr2); OK(SetRelAlarm(to_high, 1, 0)); WORK(1);
            STATE(high, READY); LOG(.); OK(ReleaseResource(device));""",
     isr2="OK(SetRelAlarm(calls, 2, 0)); while (GetAlarm(calls, &ticks) == E_OK) {}")
case("9.1: a counter that code increments", "mid . high /high /mid", "mid . /mid high /high",
     mid="""OK(SetRelAlarm(on_teeth, 2, 0)); WORK(5); OK(IncrementCounter(teeth)); LEFT(on_teeth, 1);
            LOG(.); OK(IncrementCounter(teeth));""")
