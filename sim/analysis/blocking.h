/* How long tasks wait for locks, and for less urgent tasks of their own core. It follows from the
 * rules that each protocol declares. Rules that give no bound make the wait TW_NEVER. */
#ifndef SIM_ANALYSIS_BLOCKING_H
#define SIM_ANALYSIS_BLOCKING_H

#include "sim/analysis/workload.h"

/* Call them in this order, once all costs are in the workload. The first adds to the steps that
 * take spin locks, and the second fills in the tasks' suspensions. */
void tw_add_spinning(tw_workload *work);
void tw_add_suspensions(tw_workload *work);

/* What less urgent tasks can do to a level, each time that it has been idle. */
typedef struct {
    uint64_t cycles;
    /* It is a task that is not preemptible, which began at least a cycle before the release. */
    bool began_earlier;
} tw_blocking;

/* One for each of the core's task levels. Call it after those two. */
const tw_blocking *tw_local_blocking(const tw_workload *work, size_t core);

#endif
