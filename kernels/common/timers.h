/* Timers in order of when they are due, and then of their ids: a binary heap. */
#ifndef KERNELS_COMMON_TIMERS_H
#define KERNELS_COMMON_TIMERS_H

#include <tickwise/port.h>

typedef struct {
    tw_time due;
    tw_word id;
} tw_timer;

typedef struct {
    tw_timer *heap; /* with room for all that can be set at once; heap[0] is the first */
    size_t count;
} tw_timers;

void tw_timers_add(tw_timers *timers, tw_timer timer);
void tw_timers_remove_first(tw_timers *timers);
void tw_timers_replace_first(tw_timers *timers, tw_timer timer);

extern const tw_cost_point tw_cost_sift;

#endif
