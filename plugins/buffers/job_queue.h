/* For each end of a signal, a ring with one entry for each job that can be alive. An entry is
 * filled at the job's release and used when the job runs. Readers are the ends from 0, and the
 * writer is the last. Each row has a word for each end, so no end needs a table of offsets:
 *
 *     row 0     the ring's position for the next release; only activation code moves it
 *     row 1     its position for the next job to run; only the task moves it
 *     row 2...  the entries
 */
#ifndef PLUGINS_BUFFERS_JOB_QUEUE_H
#define PLUGINS_BUFFERS_JOB_QUEUE_H

#include <tickwise/buffer.h>

enum { QUEUE_RELEASED, QUEUE_RUNNING, QUEUE_ENTRIES };

static inline tw_word queue_writer(const tw_channel *channel)
{
    return channel->reader_count;
}

static inline tw_word queue_length(const tw_channel *channel, tw_word end)
{
    return end == queue_writer(channel) ? channel->writer_instances
                                        : channel->readers[end].instances;
}

static inline size_t queue_words(const tw_channel *channel)
{
    tw_word longest = channel->writer_instances;
    for (tw_word reader = 0; reader < channel->reader_count; reader++)
        if (channel->readers[reader].instances > longest)
            longest = channel->readers[reader].instances;
    return (QUEUE_ENTRIES + (size_t)longest) * ((size_t)channel->reader_count + 1);
}

static inline tw_word *queue_word(const tw_channel *channel, tw_word *queues, size_t row,
                                  tw_word end)
{
    return &queues[row * ((size_t)channel->reader_count + 1) + end];
}

static inline tw_word *queue_entry(const tw_channel *channel, tw_word *queues, tw_word end,
                                   tw_word position)
{
    return queue_word(channel, queues, QUEUE_ENTRIES + (size_t)position, end);
}

/* The entry at QUEUE_RELEASED or QUEUE_RUNNING. */
static inline tw_word *queue_peek(const tw_channel *channel, tw_word *queues, size_t row,
                                  tw_word end)
{
    return queue_entry(channel, queues, end, *queue_word(channel, queues, row, end));
}

/* The same, and moves on to the next. */
static inline tw_word *queue_take(const tw_channel *channel, tw_word *queues, size_t row,
                                  tw_word end)
{
    tw_word *position = queue_word(channel, queues, row, end);
    tw_word *entry = queue_entry(channel, queues, end, *position);
    if (++*position == queue_length(channel, end))
        *position = 0;
    return entry;
}

/* The jobs of all readers that can be alive at once. */
static inline size_t queue_reader_jobs(const tw_channel *channel)
{
    size_t jobs = 0;
    for (tw_word reader = 0; reader < channel->reader_count; reader++)
        jobs += channel->readers[reader].instances;
    return jobs;
}

#endif
