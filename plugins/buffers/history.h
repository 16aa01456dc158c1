/* The state of a protocol that serves any delay and any number of live jobs:
 *
 *     a mark for each slot | the slots of the latest instances, the newest first | the job queues
 *
 * The queues hold tickets. The one constant is the length of the history. */
#ifndef PLUGINS_BUFFERS_HISTORY_H
#define PLUGINS_BUFFERS_HISTORY_H

#include "free_slot.h"
#include "job_queue.h"

#include <tickwise/sizing.h>

static inline tw_word history_depth(const tw_channel *channel)
{
    return channel->constants[0];
}

static inline tw_word *history(const tw_channel *channel)
{
    return &channel->state[channel->buffers];
}

static inline tw_word *queues(const tw_channel *channel)
{
    return &history(channel)[history_depth(channel)];
}

/* Gives a slot to the job that is being released. */
static inline void assign(const tw_channel *channel, tw_word end, tw_word slot)
{
    *queue_take(channel, queues(channel), QUEUE_RELEASED, end) = ticket_for(slot);
}

/* The slot of the job that runs. The next call is for the next job. */
static inline tw_word take_assigned(const tw_channel *channel, tw_word end)
{
    return ticket_slot(tw_port_load(queue_take(channel, queues(channel), QUEUE_RUNNING, end)));
}

static inline size_t history_state_words(const tw_signal_shape *shape)
{
    const tw_channel *channel = &shape->channel;
    return channel->buffers + tw_history_depth(channel) + queue_words(channel);
}

static inline size_t history_configure(const tw_signal_shape *shape, tw_word *constants)
{
    if (constants)
        constants[0] = (tw_word)tw_history_depth(&shape->channel);
    return 1;
}

/* The writer's search goes over the slots, the history and the readers' jobs. */
#define SEARCH_ARGUMENTS .arguments = {"buffers", "history", "jobs"}
#define CHARGE_SEARCH(point, channel)                                                              \
    TW_CHARGE(point, (channel)->buffers, history_depth(channel), queue_reader_jobs(channel))

static inline void worst_search(const tw_signal_shape *shape, tw_word reader, size_t *arguments)
{
    (void)reader;
    arguments[0] = shape->channel.buffers;
    arguments[1] = tw_history_depth(&shape->channel);
    arguments[2] = queue_reader_jobs(&shape->channel);
}

#endif
