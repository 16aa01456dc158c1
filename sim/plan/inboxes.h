/* The inboxes of a signal: one on each core of another ECU that reads it. */
#ifndef SIM_PLAN_INBOXES_H
#define SIM_PLAN_INBOXES_H

#include "sim/plan/plan.h"

typedef struct {
    uint64_t buffers, state_bytes;
    bool keeps_flow;
} tw_inbox_plan;

/* The first of the signal's readers that shares an inbox with this one, which may be itself. */
size_t tw_inbox_owner(const tw_model *model, size_t signal, size_t reader);

/* For the signal at `index`. */
tw_inbox_plan tw_plan_inbox(const tw_plan *plan, size_t index, size_t owner);

#endif
