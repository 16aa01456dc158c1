/* RELTEQ: a queue of timed events, each of which holds only its distance from the one before. So
 * letting time pass touches no event, and a queue can be brought up to date long afterwards.
 *
 *      origin        now
 *        |--- lag ---->|
 *        |--- 4 -->[A]--- 0 -->[B]------ 7 ------>[C]          A and B are due, C is not
 *
 * The origin is the instant of the event that was taken last. An event that is put back at its
 * period from there never drifts, however late it was taken. */
#ifndef KERNELS_HSF_RELTEQ_H
#define KERNELS_HSF_RELTEQ_H

#include <tickwise/port.h>

typedef struct tw_relteq_event {
    struct tw_relteq_event *next;
    tw_time distance;
    tw_word subject; /* these two are the user's */
    uint8_t kind;
} tw_relteq_event;

/* Zero at the start. */
typedef struct {
    tw_relteq_event *first;
    tw_time lag;
} tw_relteq;

static inline void tw_relteq_advance(tw_relteq *queue, tw_time elapsed)
{
    queue->lag = queue->first ? queue->lag + elapsed : 0;
}

static inline bool tw_relteq_is_due(const tw_relteq *queue)
{
    return queue->first && queue->first->distance <= queue->lag;
}

/* From now to the first event, or 0 if that is due or there is none. */
static inline tw_time tw_relteq_wait(const tw_relteq *queue)
{
    return !queue->first || tw_relteq_is_due(queue) ? 0 : queue->first->distance - queue->lag;
}

/* `distance` counts from the origin. The event goes behind others of its instant. */
void tw_relteq_insert(tw_relteq *queue, tw_relteq_event *event, tw_time distance);

/* The first event must be due. */
tw_relteq_event *tw_relteq_take(tw_relteq *queue);

/* Does nothing if the event is not in the queue. */
void tw_relteq_cancel(tw_relteq *queue, tw_relteq_event *event);

/* The stopwatch is such a queue that looks back: the latest event comes first, and the distances up
 * to an event add up to its age. One addition lets time pass for all of them. */

static inline void tw_stopwatch_advance(tw_relteq *stopwatch, tw_time elapsed)
{
    if (stopwatch->first)
        stopwatch->first->distance += elapsed;
}

void tw_stopwatch_start(tw_relteq *stopwatch, tw_relteq_event *event);

/* Gives the time since the event was started. */
tw_time tw_stopwatch_stop(tw_relteq *stopwatch, tw_relteq_event *event);

extern const tw_cost_point tw_cost_relteq_insert, tw_cost_relteq_remove;

#endif
