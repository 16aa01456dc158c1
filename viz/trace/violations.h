/* Steps through a trace's violations, in order of time and then of id. */
#ifndef VIZ_TRACE_VIOLATIONS_H
#define VIZ_TRACE_VIOLATIONS_H

#include "viz/trace/system.h"
#include "viz/trace/window.h"

typedef struct {
    uint64_t id; /* 0 if none was found */
    uint64_t time_ns;
    size_t task;  /* or TW_NONE */
    uint64_t job; /* or TW_NEVER */
} tw_traced_violation;

/* The neighbour of the place (time_ns, id), which need not be a violation's. */
tw_traced_violation tw_violation_beside(tw_trace_file *file, const tw_traced_system *system,
                                        uint64_t time_ns, uint64_t id, bool later);

/* The first one in an interval: of a task, or with TW_NONE of anything. */
tw_traced_violation tw_violation_during(tw_trace_file *file, const tw_traced_system *system,
                                        size_t task, tw_interval when);

/* Its time alone, which is quicker to find; TW_NEVER if there is none. */
uint64_t tw_violation_time(tw_trace_file *file, size_t task, tw_interval when);

/* Its place among all, from 1; or 0 if there are too many before it to count at once. */
uint64_t tw_violation_ordinal(tw_trace_file *file, tw_traced_violation violation);

/* "kind: detail" */
const char *tw_violation_text(tw_trace_file *file, tw_arena *arena, tw_traced_violation violation);

#endif
