/* The interrupt controller of one core: the lines that are raised, now or at a known time. */
#ifndef SIM_CPU_LINES_H
#define SIM_CPU_LINES_H

#include "sim/base/arena.h"
#include "sim/base/numbers.h"

#include <tickwise/port.h>

typedef struct {
    uint64_t time;
    tw_word line;
    tw_mask level;
} tw_raised_line;

typedef struct {
    uint64_t timer;       /* TW_NEVER while it is not armed */
    uint64_t others;      /* the time of the heap's top, or TW_NEVER */
    tw_raised_line *heap; /* every line but the timer, by time and then by number */
    size_t count, capacity;
    tw_mask timer_level;     /* 0 unless it has been lifted above TW_MASK_KERNEL */
    bool has_urgent_devices; /* above TW_MASK_KERNEL; only then must the heap be searched */
} tw_lines;

#define TW_NO_LINES ((tw_lines){.timer = TW_NEVER, .others = TW_NEVER})

static inline uint64_t tw_lines_earliest(const tw_lines *lines)
{
    return tw_min(lines->timer, lines->others);
}

void tw_lines_raise(tw_arena *arena, tw_lines *lines, tw_raised_line raised);

void tw_lines_lift_timer(tw_lines *lines, tw_mask level);

uint64_t tw_lines_earliest_urgent(const tw_lines *lines, tw_mask mask);

/* When the first line that the mask lets through is raised, or TW_NEVER. */
static inline uint64_t tw_lines_earliest_above(const tw_lines *lines, tw_mask mask)
{
    if (mask == TW_MASK_NONE)
        return tw_lines_earliest(lines);
    return lines->has_urgent_devices ? tw_lines_earliest_urgent(lines, mask) : TW_NEVER;
}

static inline tw_raised_line tw_lines_take_timer(tw_lines *lines, uint64_t now)
{
    lines->timer = TW_NEVER;
    return (tw_raised_line){.time = now, .line = TW_LINE_TIMER, .level = TW_MASK_KERNEL};
}

tw_raised_line tw_lines_take_among_devices(tw_lines *lines, uint64_t now);

/* Removes the line that goes first among those raised up to `now`, of which there must be one. */
static inline tw_raised_line tw_lines_take(tw_lines *lines, uint64_t now)
{
    return lines->others <= now ? tw_lines_take_among_devices(lines, now)
                                : tw_lines_take_timer(lines, now);
}

#endif
