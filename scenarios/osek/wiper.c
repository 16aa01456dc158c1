/* A rain-sensing wiper, as an OSEK application. An interrupt counts drops, `sense` adds them up,
 * and `decide` has `motor` sweep when there are enough. */
#include "Os.h"

#include <stdio.h>

/* On the target, the code's own instructions take this time. */
#ifdef TICKWISE
#define TAKES_US(us) tw_work_ns(UINT64_C(1000) * (us))
#else
#define TAKES_US(us) ((void)0)
#endif

enum { DROPS_FOR_A_SWEEP = 8 };

static volatile unsigned new_drops;
static unsigned drops_on_glass; /* guarded by `water` */

ISR(drop)
{
    new_drops++;
}

TASK(sense)
{
    SuspendOSInterrupts();
    unsigned drops = new_drops;
    new_drops = 0;
    ResumeOSInterrupts();

    GetResource(water);
    drops_on_glass += drops;
    ReleaseResource(water);
    TerminateTask();
}

TASK(decide)
{
    GetResource(water);
    TAKES_US(1500);
    if (drops_on_glass >= DROPS_FOR_A_SWEEP) {
        printf("sweeping %u drops\n", drops_on_glass);
        drops_on_glass = 0;
        SetEvent(motor, sweep);
    }
    ReleaseResource(water);
    TerminateTask();
}

TASK(motor)
{
    for (;;) {
        WaitEvent(sweep);
        ClearEvent(sweep);
        TAKES_US(800);
    }
}

void ErrorHook(StatusType error)
{
    ShutdownOS(error);
}

int main(void)
{
    StartOS(normal);
    return 0;
}
