/* A stretch of time, cut into columns. */
#ifndef VIZ_TRACE_WINDOW_H
#define VIZ_TRACE_WINDOW_H

#include "sim/base/numbers.h"

#include <stdbool.h>
#include <stddef.h>

/* [from, to), in nanoseconds. */
typedef struct {
    uint64_t from, to;
} tw_interval;

typedef struct {
    uint64_t start_ns, step_ns;
    size_t columns;
} tw_window;

static inline uint64_t tw_earlier(uint64_t time_ns, uint64_t by_ns)
{
    return time_ns > by_ns ? time_ns - by_ns : 0;
}

static inline bool tw_within(tw_interval interval, uint64_t time_ns)
{
    return time_ns >= interval.from && time_ns < interval.to;
}

/* `to` is not above `from` if they have nothing in common. */
static inline tw_interval tw_overlap(tw_interval a, tw_interval b)
{
    return (tw_interval){tw_max(a.from, b.from), tw_min(a.to, b.to)};
}

static inline tw_interval tw_window_interval(tw_window window)
{
    return (tw_interval){window.start_ns, window.start_ns + window.columns * window.step_ns};
}

static inline tw_interval tw_column_interval(tw_window window, size_t column)
{
    uint64_t from = window.start_ns + column * window.step_ns;
    return (tw_interval){from, from + window.step_ns};
}

/* The column of an instant, or the nearest one. */
static inline size_t tw_column_at(tw_window window, uint64_t time_ns)
{
    return tw_min(tw_earlier(time_ns, window.start_ns) / window.step_ns, window.columns - 1);
}

/* The columns that an interval touches: [first, end). */
typedef struct {
    size_t first, end;
} tw_columns;

static inline tw_columns tw_columns_of(tw_window window, tw_interval interval)
{
    tw_interval seen = tw_overlap(interval, tw_window_interval(window));
    if (seen.to <= seen.from)
        return (tw_columns){0, 0};
    return (tw_columns){tw_column_at(window, seen.from), tw_column_at(window, seen.to - 1) + 1};
}

#endif
