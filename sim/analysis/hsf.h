/* What the analysis of kernels/hsf offers besides the bounds of a plan. */
#ifndef SIM_ANALYSIS_HSF_H
#define SIM_ANALYSIS_HSF_H

#include "sim/analysis/bounds.h"

/* For each server: the smallest budget, in cycles, with which its tasks pass the local test; or
 * TW_NEVER. It takes some dozens of analyses, so no plan has it unless `budget: auto` asks. */
const uint64_t *tw_smallest_budgets(tw_arena *arena, const tw_plan *plan, tw_bounds_style style);

#endif
