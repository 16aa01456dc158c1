/* One run of a plan on the virtual CPU. */
#ifndef SIM_SYSTEM_RUN_H
#define SIM_SYSTEM_RUN_H

#include "sim/check/result.h"
#include "sim/plan/plan.h"

typedef struct {
    tw_recorder *recorder;      /* may be NULL */
    struct tw_monitor *monitor; /* one more than the run's own; may be NULL */
} tw_run_options;

/* The result lives in the arena. NULL after an error, if the kernel cannot run this plan. */
tw_result *tw_run(tw_arena *arena, const tw_plan *plan, const tw_run_options *options,
                  tw_diagnostics *diagnostics);

#endif
