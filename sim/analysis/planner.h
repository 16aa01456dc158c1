/* Makes a plan: chooses protocols, bounds response times, and sizes buffers. */
#ifndef SIM_ANALYSIS_PLANNER_H
#define SIM_ANALYSIS_PLANNER_H

#include "sim/plan/catalog.h"
#include "sim/plan/plan.h"

/* Warns of what is legal but doomed. NULL after an error, for what has no meaning. */
tw_plan *tw_plan_make(tw_arena *arena, const tw_model *model, const tw_catalog *catalog,
                      tw_diagnostics *diagnostics);

#endif
