/* The RAM that a plan takes, in bytes of its target: a word is as wide as the ECU's cost table
 * says. Constant tables and the kernel's own state are not counted. */
#ifndef SIM_ANALYSIS_MEMORY_H
#define SIM_ANALYSIS_MEMORY_H

#include "sim/plan/plan.h"

typedef struct {
    uint64_t buffers; /* the signals' slots */
    uint64_t control; /* the state of buffer protocols */
    uint64_t locks;   /* the state of lock protocols, guards of signals included */
    uint64_t stacks;  /* shared where that is possible; 0 unless tasks have a `stack` */
} tw_memory;

static inline uint64_t tw_memory_total(tw_memory memory)
{
    return memory.buffers + memory.control + memory.locks + memory.stacks;
}

tw_memory tw_plan_memory(const tw_plan *plan);

/* The parts of that. A signal's guard counts as a lock. */
tw_memory tw_signal_memory(const tw_plan *plan, size_t signal);
tw_memory tw_lock_memory(const tw_plan *plan, size_t lock);

/* Jobs that never suspend end in the reverse order of their starts, so under fixed priorities they
 * can share one stack, as deep as the longest chain of preemptions. A task that can suspend, or
 * that is scheduled in any other way, needs its own. */
typedef struct {
    uint64_t stacks;
    uint64_t bytes, unshared_bytes;
} tw_stack_need;

tw_stack_need tw_plan_stacks(const tw_plan *plan);

#endif
