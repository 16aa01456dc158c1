/* What it takes to release jobs through kernels/common: timers, devices, the dispatcher's rows, and
 * the activation code of every task, however little urgent. All of it runs above the tasks. */
#ifndef SIM_ANALYSIS_RELEASE_COSTS_H
#define SIM_ANALYSIS_RELEASE_COSTS_H

#include "sim/analysis/workload.h"

/* What the kernel of one core adds to that. */
typedef struct {
    uint64_t interrupt;     /* entry and return, with the switch that may follow */
    uint64_t timer;         /* serving the timer's line, but for what is due */
    uint64_t instant;       /* once for all that is due at one time */
    uint64_t expiry;        /* setting one timer, and taking it when it is due */
    uint64_t dispatch;      /* a run of the dispatcher task, without its work */
    const uint64_t *queues; /* by task: making one of its jobs ready */
    const bool *only; /* by task: those to count, with all that signals join them to; or NULL */
} tw_release_prices;

/* Fills in `timer`, `instant` and `expiry` for a kernel that uses kernels/common/releases.h. */
void tw_price_timers(tw_workload *work, tw_release_prices *prices);

/* How many timers the task can have set at once. */
size_t tw_timers_of(const tw_model_task *task);

/* Putting one of that many levels into a bitmap, and taking it out again. */
uint64_t tw_levels_cost(tw_workload *work, size_t levels);

/* Adds to the core's interrupts. `core` is as tw_task_core() numbers it. */
void tw_add_release_costs(tw_workload *work, size_t core, const tw_release_prices *prices);

/* How late the ECU's tick can make what is due `after` a release of the task. */
uint64_t tw_tick_delay(const tw_workload *work, size_t task, uint64_t after);

/* Adds that to the jitter of each task of the ECU. */
void tw_add_tick_delays(tw_workload *work);

#endif
