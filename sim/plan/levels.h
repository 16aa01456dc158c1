/* Turns priorities and ceilings into the dense levels that a kernel schedules by. */
#ifndef SIM_PLAN_LEVELS_H
#define SIM_PLAN_LEVELS_H

#include "sim/plan/plan.h"

/* Makes the plan's `task_plans` and `cores`, and returns all tasks, the most urgent first. */
const size_t *tw_plan_levels(tw_arena *arena, tw_plan *plan);

/* Gives each claim its ceiling, and adds the levels that this takes to the cores. */
void tw_plan_ceilings(tw_arena *arena, tw_plan *plan);

#endif
