/* The Temporal Concurrency Control Protocol (section 3.2 and Figure 18 of the SR paper). The writer
 * goes round a ring that is long enough for every reader to finish before its slot comes up again,
 * so nobody gives a slot back. */
#include "job_queue.h"

#include <tickwise/plugin.h>
#include <tickwise/sizing.h>

/* The state: the slot of the latest instance, and the slot of each live job. */
enum { CURRENT, QUEUES };

static const tw_cost_point writer_activating = {.key = "tccp.writer_activate",
                                                .kind = TW_COST_WRITER};
static const tw_cost_point reader_activating = {.key = "tccp.reader_activate",
                                                .kind = TW_COST_READER};
static const tw_cost_point writing = {.key = "tccp.write_begin", .kind = TW_COST_WRITER};
static const tw_cost_point reading = {.key = "tccp.read_begin", .kind = TW_COST_READER};

static void assign(const tw_channel *channel, tw_word end, tw_word slot)
{
    *queue_take(channel, &channel->state[QUEUES], QUEUE_RELEASED, end) = slot;
}

static tw_word assigned(const tw_channel *channel, tw_word end)
{
    return tw_port_load(queue_take(channel, &channel->state[QUEUES], QUEUE_RUNNING, end));
}

static void writer_activate(const tw_channel *channel)
{
    TW_CHARGE(writer_activating);
    tw_word *current = &channel->state[CURRENT];
    if (++*current == channel->buffers)
        *current = 0;
    assign(channel, queue_writer(channel), *current);
}

static void reader_activate(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reader_activating);
    tw_word current = channel->state[CURRENT];
    tw_word back = channel->readers[reader].delay;
    if (back >= channel->buffers) /* only with too few buffers */
        back %= channel->buffers;
    assign(channel, reader,
           (tw_word)(current >= back ? current - back : channel->buffers - back + current));
}

static tw_word write_begin(const tw_channel *channel)
{
    TW_CHARGE(writing);
    return assigned(channel, queue_writer(channel));
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reading);
    return assigned(channel, reader);
}

const tw_buffer_ops tw_tccp_ops = {
    .writer_activate = writer_activate,
    .reader_activate = reader_activate,
    .write_begin = write_begin,
    .read_begin = read_begin,
};

/* Equation 3: the writer's releases during the life of an instance. No slot may come up again while
 * an earlier job of the writer has yet to write it, either. */
static uint64_t buffers(const tw_signal_shape *shape)
{
    uint64_t count = shape->channel.writer_instances;
    for (tw_word reader = 0; reader < shape->channel.reader_count; reader++) {
        const tw_timing *timing = &shape->readers[reader];
        /* Even a job that takes no time reads after the releases of its instant. */
        uint64_t response = timing->response > 0 ? timing->response : 1;
        uint64_t use = tw_sum(tw_worst_offset(&shape->writer, timing), response);
        uint64_t life =
            tw_sum(shape->channel.readers[reader].delay, tw_releases_within(&shape->writer, use));
        if (life > count)
            count = life;
    }
    /* A single release never fills a period, but leaves the initial value in use. */
    return shape->writer.period == UINT64_MAX ? tw_sum(count, 1) : count;
}

static const char *doubts(const tw_signal_shape *shape)
{
    for (tw_word reader = 0; reader < shape->channel.reader_count; reader++)
        if (!shape->readers[reader].bounded)
            return "a reader's response time has no bound, so the ring is sized from its deadline";
    return NULL;
}

static size_t state_words(const tw_signal_shape *shape)
{
    return QUEUES + queue_words(&shape->channel);
}

static const tw_buffer_cost costs[] = {
    {.point = &writer_activating, .phase = TW_IN_WRITER_ACTIVATE},
    {.point = &reader_activating, .phase = TW_IN_READER_ACTIVATE},
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &reading, .phase = TW_IN_READER_TASK},
};

static const tw_buffer_protocol protocol = {
    .name = "tccp",
    .summary = "a ring that is sized from response times",
    TW_BUFFER_OPS(tw_tccp_ops),
    .promise = TW_PROMISES_FLOW,
    .doubts = doubts,
    .buffers = buffers,
    .state_words = state_words,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(tccp, .buffer = &protocol);
