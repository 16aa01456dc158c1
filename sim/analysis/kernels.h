/* The timing analyses of the kernels. A new one is a function here and a line in bounds.c. */
#ifndef SIM_ANALYSIS_KERNELS_H
#define SIM_ANALYSIS_KERNELS_H

#include "sim/analysis/bounds.h"

/* Fills in the response and blocking times of one ECU's tasks and runnables. They come without a
 * bound. */
typedef void tw_kernel_analysis(tw_plan *plan, size_t ecu, tw_bounds_style style);

tw_kernel_analysis tw_bound_osek, tw_bound_hsf;

/* For an ECU that gets no bounds: the times that its kernel must be told all the same. */
void tw_grant_hsf(tw_plan *plan, size_t ecu);

#endif
