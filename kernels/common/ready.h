/* Ready jobs: first come, first served within each priority level. A task is in the queue once for
 * each of its jobs. */
#ifndef KERNELS_COMMON_READY_H
#define KERNELS_COMMON_READY_H

#include "kernels/common/bitmap.h"

typedef struct tw_ready_node {
    struct tw_ready_node *next;
    tw_word task;
} tw_ready_node;

/* Each level is a ring, known by its last node:   last[level] -> C -> A -> B -> C   */
typedef struct {
    tw_bitmap levels;
    tw_ready_node **last; /* one for each level, NULL at the start */
    tw_ready_node *fresh; /* the nodes never used so far; at the start one for each possible job */
    tw_ready_node *free;
} tw_ready_queue;

static inline bool tw_ready_is_empty(const tw_ready_queue *queue)
{
    return queue->levels.above == 0;
}

static inline bool tw_ready_has_above(const tw_ready_queue *queue, tw_word level)
{
    return queue->levels.above > level + 1U;
}

static inline tw_ready_node *tw_ready_prepend(tw_ready_queue *queue, tw_word level, tw_word task)
{
    tw_ready_node *node = queue->free, *last = queue->last[level];
    if (node)
        queue->free = node->next;
    else
        node = queue->fresh++;
    node->task = task;
    if (last) {
        node->next = last->next;
        last->next = node;
    } else {
        queue->last[level] = node->next = node;
        tw_bitmap_add(&queue->levels, level);
    }
    return node;
}

static inline void tw_ready_append(tw_ready_queue *queue, tw_word level, tw_word task)
{
    queue->last[level] = tw_ready_prepend(queue, level, task);
}

/* For these two, the queue must not be empty. */
static inline tw_word tw_ready_first(const tw_ready_queue *queue)
{
    return queue->last[queue->levels.above - 1]->next->task;
}

static inline tw_word tw_ready_take(tw_ready_queue *queue)
{
    tw_word level = (tw_word)(queue->levels.above - 1);
    tw_ready_node *last = queue->last[level], *first = last->next;
    if (first == last) {
        queue->last[level] = NULL;
        tw_bitmap_remove(&queue->levels, level);
    } else {
        last->next = first->next;
    }
    first->next = queue->free;
    queue->free = first;
    return first->task;
}

#endif
