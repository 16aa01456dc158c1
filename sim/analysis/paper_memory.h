/* The RAM of a system by Table 8 of the SR paper, to set beside our own figures. */
#ifndef SIM_ANALYSIS_PAPER_MEMORY_H
#define SIM_ANALYSIS_PAPER_MEMORY_H

#include "sim/plan/plan.h"

typedef struct {
    const char *protocol;
    uint64_t chars;         /* descriptors, the dispatcher's table and the protocol's state */
    uint64_t messages;      /* the buffers, and each signal's initial value */
    uint64_t message_bytes; /* of those */
} tw_paper_memory;

/* False unless the table has a row for the plan: one core, periodic tasks, and one of the paper's
 * three protocols for every signal. */
bool tw_paper_memory_of(const tw_plan *plan, tw_paper_memory *memory);

#endif
