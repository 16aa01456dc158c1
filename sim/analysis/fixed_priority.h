/* Sound bounds for partitioned fixed-priority scheduling, whatever the kernel costs. */
#ifndef SIM_ANALYSIS_FIXED_PRIORITY_H
#define SIM_ANALYSIS_FIXED_PRIORITY_H

#include "sim/analysis/workload.h"

/* Fills in the bounds of an ECU's tasks and runnables, but for `schedulable`. Bounds that rest on
 * each other are found in rounds, and `add_costs` completes the workload of each. */
void tw_bound_fixed_priority(tw_plan *plan, size_t ecu, void (*add_costs)(tw_workload *work));

#endif
