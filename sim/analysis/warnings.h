/* What is legal but doomed. It runs all the same, so that the user sees it fail. */
#ifndef SIM_ANALYSIS_WARNINGS_H
#define SIM_ANALYSIS_WARNINGS_H

#include "sim/plan/plan.h"

void tw_plan_warn(const tw_plan *plan, tw_diagnostics *diagnostics);

#endif
