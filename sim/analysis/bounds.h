/* Worst-case response and blocking times, by the analysis of each ECU's kernel. */
#ifndef SIM_ANALYSIS_BOUNDS_H
#define SIM_ANALYSIS_BOUNDS_H

#include "sim/plan/plan.h"

typedef enum {
    TW_BOUNDS_SOUND,
    TW_BOUNDS_CLASSIC /* the equations as the papers print them */
} tw_bounds_style;

/* Makes the plan's `tasks` and `runnable_responses`, and fills in `analyzed` and `schedulable`,
 * from its locks and the protocols and sizes of its signals. */
void tw_bound_tasks(tw_arena *arena, tw_plan *plan, tw_bounds_style style);

#endif
