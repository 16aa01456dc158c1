/* Sound bounds for partitioned fixed-priority scheduling, whatever the kernel costs. */
#ifndef SIM_ANALYSIS_FIXED_PRIORITY_H
#define SIM_ANALYSIS_FIXED_PRIORITY_H

#include "sim/analysis/workload.h"

/* One round for the ECU's tasks and runnables, once all costs and waits are in the workload. */
void tw_bound_fixed_priority(tw_workload *work);

#endif
