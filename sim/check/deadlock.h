/* Finds the waits that nothing can ever end, on a kernel whose tasks wait for each other. */
#ifndef SIM_CHECK_DEADLOCK_H
#define SIM_CHECK_DEADLOCK_H

#include "sim/check/judge.h"

/* A wait without a time limit. A task has one for each of its threads that waits. */
typedef struct {
    size_t task;
    uint64_t since_ns;
    const char *what;      /* follows "NAME waits ": "to send on fork1", "for 3 units of pool" */
    const size_t *helpers; /* every task that has a way to end it; one is enough */
    size_t helper_count;
    bool harmless; /* no deadlock by itself, as a server's wait for its next request */
} tw_wait;

/* For a monitor's `end`, with all the waits on one ECU. A task goes on if it is `active` (it has a
 * thread that is ready or waits for a time), or if it has no wait and still has a job or a release
 * to come, or if one of its waits has a helper that goes on. The waits without such a helper are
 * reported as one deadlock, dated at the last of them. `active` has an item for each task of the
 * model, or is NULL. */
void tw_report_deadlock(tw_judge *judge, const tw_wait *waits, size_t count, const bool *active);

#endif
