/* Sound bounds for partitioned fixed-priority scheduling, whatever the kernel costs. */
#ifndef SIM_ANALYSIS_FIXED_PRIORITY_H
#define SIM_ANALYSIS_FIXED_PRIORITY_H

#include "sim/analysis/blocking.h"

/* One round for the ECU's tasks and runnables, once all costs and waits are in the workload. */
void tw_bound_fixed_priority(tw_workload *work);

/* The same for one group of tasks. `blocking` is by level. */
void tw_bound_by_priority(tw_workload *work, const tw_task_group *group,
                          const tw_blocking *blocking);

/* Whether the steps before `end` can be overtaken by what is released just as their work ends. */
bool tw_can_wait_at_end(const tw_plan *plan, size_t task, size_t end);

#endif
