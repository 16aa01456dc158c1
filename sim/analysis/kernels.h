/* The timing analysis of a kernel. A new one is a file here, and is listed in bounds.c. */
#ifndef SIM_ANALYSIS_KERNELS_H
#define SIM_ANALYSIS_KERNELS_H

#include "sim/analysis/bounds.h"

typedef struct {
    const char *kernel; /* the name of its dialect */
    /* Fills in the response and blocking times of one ECU's tasks and runnables. They come without
     * a bound. */
    void (*bound)(tw_plan *plan, size_t ecu, tw_bounds_style style);
    /* In place of that for an ECU that can get no bounds: the times that its kernel must be told
     * all the same. May be NULL. */
    void (*grant)(tw_plan *plan, size_t ecu);
} tw_kernel_analysis;

#endif
