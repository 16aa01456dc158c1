#include "kernels/common/timers.h"

const tw_cost_point tw_cost_sift = {"alarms.sift", TW_COST_DISPATCHER, {"comparisons", "moves"}};

/* Timers lie within TW_TIME_FAR of each other, so one subtraction orders them: the ids break a tie
 * as its borrow. A branch here would be mispredicted half the time. */
static bool earlier(const tw_timer *a, const tw_timer *b)
{
    return tw_time_before(a->due - (a->id < b->id), b->due);
}

void tw_timers_add(tw_timers *timers, tw_timer timer)
{
    size_t hole = timers->count++, moves = 0;
    for (; hole > 0 && earlier(&timer, &timers->heap[(hole - 1) / 2]); hole = (hole - 1) / 2) {
        timers->heap[hole] = timers->heap[(hole - 1) / 2];
        moves++;
    }
    TW_CHARGE(tw_cost_sift, moves + (hole > 0), moves);
    timers->heap[hole] = timer;
}

void tw_timers_replace_first(tw_timers *timers, tw_timer timer)
{
    tw_timer *heap = timers->heap;
    size_t hole = 0, count = timers->count, comparisons = 0, moves = 0;
    for (size_t child = 1; child < count; child = 2 * hole + 1) {
        comparisons += child + 1 < count ? 2 : 1;
        if (child + 1 < count)
            child += earlier(&heap[child + 1], &heap[child]);
        if (!earlier(&heap[child], &timer))
            break;
        heap[hole] = heap[child];
        hole = child;
        moves++;
    }
    TW_CHARGE(tw_cost_sift, comparisons, moves);
    heap[hole] = timer;
}

void tw_timers_remove_first(tw_timers *timers)
{
    timers->count--;
    tw_timers_replace_first(timers, timers->heap[timers->count]);
}
