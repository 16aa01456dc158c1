/* The design that implements a model: a protocol and a size for each signal, a protocol for each
 * resource, and the bounds on which the sizes rest. */
#ifndef SIM_PLAN_PLAN_H
#define SIM_PLAN_PLAN_H

#include "sim/model/model.h"

#include <tickwise/plugin.h>

typedef struct {
    const tw_buffer_protocol *protocol;
    tw_signal_shape shape; /* its channel lacks only `state`, `slots` and `slot_size` */
    size_t state_words;
} tw_signal_plan;

typedef struct {
    const tw_lock_protocol *protocol;
} tw_resource_plan;

/* In cycles; TW_NEVER where there is no bound. */
typedef struct {
    uint64_t response; /* from the model's release instant */
    uint64_t local_blocking, remote_blocking;
    bool schedulable;
} tw_task_bound;

typedef struct {
    const tw_model *model;
    tw_signal_plan *signals;
    tw_resource_plan *resources;
    tw_task_bound *tasks;
    bool analyzed; /* false if a kernel in the model has no timing analysis */
    bool schedulable;
} tw_plan;

#endif
