#include "kernels/hsf/relteq.h"

const tw_cost_point tw_cost_relteq_insert = {"relteq.insert", TW_COST_DISPATCHER, {"passed"}};
const tw_cost_point tw_cost_relteq_remove = {"relteq.remove", TW_COST_DISPATCHER, {"passed"}};

void tw_relteq_insert(tw_relteq *queue, tw_relteq_event *event, tw_time distance)
{
    tw_relteq_event **link = &queue->first;
    size_t passed = 0;
    for (; *link && (*link)->distance <= distance; link = &(*link)->next, passed++)
        distance -= (*link)->distance;
    TW_CHARGE(tw_cost_relteq_insert, passed);
    event->distance = distance;
    event->next = *link;
    if (event->next)
        event->next->distance -= distance;
    *link = event;
}

tw_relteq_event *tw_relteq_take(tw_relteq *queue)
{
    tw_relteq_event *event = queue->first;
    queue->first = event->next;
    queue->lag -= event->distance;
    return event;
}

/* Gives the sum of the distances up to the event. */
static tw_time unlink_event(tw_relteq *queue, const tw_relteq_event *event)
{
    tw_relteq_event **link = &queue->first;
    tw_time before = 0;
    size_t passed = 0;
    for (; *link && *link != event; link = &(*link)->next, passed++)
        before += (*link)->distance;
    TW_CHARGE(tw_cost_relteq_remove, passed);
    if (!*link)
        return before;
    *link = event->next;
    if (event->next)
        event->next->distance += event->distance;
    return before + event->distance;
}

void tw_relteq_cancel(tw_relteq *queue, tw_relteq_event *event)
{
    unlink_event(queue, event);
}

void tw_stopwatch_start(tw_relteq *stopwatch, tw_relteq_event *event)
{
    event->distance = 0;
    event->next = stopwatch->first;
    stopwatch->first = event;
}

tw_time tw_stopwatch_stop(tw_relteq *stopwatch, tw_relteq_event *event)
{
    return unlink_event(stopwatch, event);
}
