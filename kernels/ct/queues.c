#include "kernels/ct/queues.h"

static const tw_cost_point opening = {"ct.open_queue", TW_COST_SERVICE, {"searched"}};
static const tw_cost_point enqueuing = {"ct.enqueue", TW_COST_SWITCH, {"passed"}};
static const tw_cost_point dequeuing = {"ct.dequeue", TW_COST_SWITCH, {"passed"}};
static const tw_cost_point picking = {"ct.pick", TW_COST_SWITCH, {"depth"}};
static const tw_cost_point comparing = {"ct.compare", TW_COST_SERVICE, {"climbed"}};

/* Threads and groups have rank 0. */
enum { FIRST_BRANCH = 1 };

static tw_ct_queue *open_new(tw_ct_queues *queues, tw_ct_queue *parent, tw_word rank)
{
    tw_ct_queue *queue = queues->free;
    TW_CHARGE(opening, 0);
    if (queue)
        queues->free = queue->next;
    else
        queue = queues->fresh++;
    *queue = (tw_ct_queue){
        .parent = parent, .rank = rank, .depth = (tw_word)(parent->depth + 1), .users = 1};
    return queue;
}

static tw_ct_queue *open_shared(tw_ct_queues *queues, tw_ct_queue *parent, tw_word rank)
{
    tw_ct_queue *queue = queues->pool;
    while (queue < queues->fresh &&
           !(queue->users && queue->parent == parent && queue->rank == rank))
        queue++;
    TW_CHARGE(opening, (size_t)(queue - queues->pool));
    if (queue == queues->fresh)
        return open_new(queues, parent, rank);
    queue->users++;
    return queue;
}

tw_ct_queue *tw_ct_open_group(tw_ct_queues *queues, tw_ct_queue *place)
{
    if (queues->comparison == TW_CT_OCCAM)
        return open_new(queues, place, 0);
    place->users++;
    return place;
}

tw_ct_queue *tw_ct_open_branch(tw_ct_queues *queues, tw_ct_queue *group, tw_word branch)
{
    tw_word rank = (tw_word)(FIRST_BRANCH + branch);
    return queues->comparison == TW_CT_OCCAM ? open_new(queues, group, rank)
                                             : open_shared(queues, group, rank);
}

void tw_ct_close(tw_ct_queues *queues, tw_ct_queue *queue)
{
    if (--queue->users > 0 || queue == &queues->root)
        return;
    queue->next = queues->free;
    queues->free = queue;
}

/* Between components, the first branch of a PRIPAR is as urgent as a process beside the PRIPAR. */
void tw_ct_seat(const tw_ct_queues *queues, tw_ct_queue *entry, tw_ct_queue *place)
{
    while (queues->comparison == TW_CT_COMPONENT && place->rank == FIRST_BRANCH)
        place = place->parent;
    *entry = (tw_ct_queue){.parent = place, .depth = (tw_word)(place->depth + 1)};
}

void tw_ct_enqueue(tw_ct_queue *entry)
{
    for (bool was_empty = true; was_empty && entry->parent; entry = entry->parent) {
        tw_ct_queue *queue = entry->parent;
        was_empty = !queue->first;
        bool goes_last = !was_empty && queue->last->rank <= entry->rank;
        tw_ct_queue **link = goes_last ? &queue->last->next : &queue->first;
        size_t passed = 0;
        for (; *link && (*link)->rank <= entry->rank; link = &(*link)->next)
            passed++;
        TW_CHARGE(enqueuing, passed);
        entry->next = *link;
        *link = entry;
        if (!entry->next)
            queue->last = entry;
    }
}

void tw_ct_dequeue(tw_ct_queue *entry)
{
    for (; entry->parent && !entry->first; entry = entry->parent) {
        tw_ct_queue *queue = entry->parent, *before = NULL, **link = &queue->first;
        size_t passed = 0;
        for (; *link != entry; link = &before->next, passed++)
            before = *link;
        TW_CHARGE(dequeuing, passed);
        *link = entry->next;
        if (!entry->next)
            queue->last = before;
    }
}

tw_ct_queue *tw_ct_foremost(const tw_ct_queues *queues)
{
    tw_ct_queue *entry = queues->root.first;
    while (entry && entry->first)
        entry = entry->first;
    TW_CHARGE(picking, entry ? entry->depth : 0);
    return entry;
}

bool tw_ct_outranks(const tw_ct_queue *entry, const tw_ct_queue *other)
{
    size_t climbed = 0;
    for (; entry->parent != other->parent; climbed++) {
        if (entry->depth > other->depth)
            entry = entry->parent;
        else
            other = other->parent;
    }
    TW_CHARGE(comparing, climbed);
    return entry->rank < other->rank;
}
