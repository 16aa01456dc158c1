/* Response times under EDF with SRP, from the processor demand at each deadline of a busy period.
 */
#ifndef SIM_ANALYSIS_DEMAND_H
#define SIM_ANALYSIS_DEMAND_H

#include "sim/analysis/workload.h"

/* One round for the group's tasks and runnables, once all costs are in the workload. */
void tw_bound_by_demand(tw_workload *work, const tw_task_group *group);

#endif
