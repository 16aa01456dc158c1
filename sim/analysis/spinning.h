/* How long cores spin for locks. There are two sound ways to count it, and neither always wins:
 *
 *     by request   each request waits for the longest section of each other core
 *     by section   each section of another core keeps this one spinning at most once
 *
 * The rounds count by request. A workload that `tightens` counts by section where that comes to
 * less in the long run, which takes the other cores' responses. */
#ifndef SIM_ANALYSIS_SPINNING_H
#define SIM_ANALYSIS_SPINNING_H

#include "sim/analysis/workload.h"

/* Adds to the steps that take spin locks, or to the cores' interrupts. Call it once all costs are
 * in the workload. Rules that give no bound make the wait TW_NEVER. */
void tw_add_spinning(tw_workload *work);

/* Whether counting by section is worth a pass. */
bool tw_spinning_can_tighten(const tw_plan *plan);

#endif
