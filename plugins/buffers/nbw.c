/* Kopetz and Reisinger's Non-Blocking Write. A counter goes up before and after each write, and a
 * reader that finds it moved too far reads again.
 *
 * With one slot, a reader has to wait for a write that is under way, which is for ever if it has
 * preempted the writer. So there are two slots, used in turn, unless all readers yield to it. */
#include <tickwise/plugin.h>

/* The state: the counter, and what each reader saw of it. */
enum { COUNTER, SEEN };

static const tw_cost_point writing = {.key = "nbw.write_begin", .kind = TW_COST_WRITER};
static const tw_cost_point publishing = {.key = "nbw.write_end", .kind = TW_COST_WRITER};
static const tw_cost_point reading = {.key = "nbw.read_begin", .kind = TW_COST_READER};
static const tw_cost_point checking = {.key = "nbw.read_end", .kind = TW_COST_READER};

static bool has_spare(const tw_channel *channel)
{
    return channel->buffers > 1;
}

/* The slot of the last write that was complete at this count. */
static tw_word slot_at(const tw_channel *channel, tw_word count)
{
    return has_spare(channel) ? count / 2 % 2 : 0;
}

static tw_word count_up(const tw_channel *channel)
{
    tw_word count = (tw_word)(channel->state[COUNTER] + 1);
    tw_port_store(&channel->state[COUNTER], count);
    return count;
}

static tw_word write_begin(const tw_channel *channel)
{
    TW_CHARGE(writing);
    return slot_at(channel, (tw_word)(count_up(channel) + 1));
}

static void write_end(const tw_channel *channel)
{
    TW_CHARGE(publishing);
    count_up(channel);
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reading);
    const tw_word *counter = &channel->state[COUNTER];
    tw_word count = tw_port_load(counter);
    if (count % 2 == 1 && !has_spare(channel)) {
        tw_port_spin(counter, count);
        count++;
    }
    channel->state[SEEN + reader] = (tw_word)(count - count % 2);
    return slot_at(channel, count);
}

static bool read_end(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(checking);
    tw_word moved =
        (tw_word)(tw_port_load(&channel->state[COUNTER]) - channel->state[SEEN + reader]);
    return moved <= (has_spare(channel) ? 2 : 0);
}

const tw_buffer_ops tw_nbw_ops = {
    .write_begin = write_begin,
    .write_end = write_end,
    .read_begin = read_begin,
    .read_end = read_end,
};

static uint64_t buffers(const tw_signal_shape *shape)
{
    for (tw_word reader = 0; reader < shape->channel.reader_count; reader++)
        if (!shape->channel.readers[reader].yields_to_writer)
            return 2;
    return 1;
}

static size_t state_words(const tw_signal_shape *shape)
{
    return SEEN + (size_t)shape->channel.reader_count;
}

static const tw_buffer_cost costs[] = {
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &publishing, .phase = TW_IN_WRITER_TASK},
    {.point = &reading, .phase = TW_IN_READER_TASK},
    {.point = &checking, .phase = TW_IN_READER_TASK},
};

static const tw_buffer_protocol protocol = {
    .name = "nbw",
    .summary = "lock-free; a reader that a write has disturbed reads again",
    TW_BUFFER_OPS(tw_nbw_ops),
    .promise = TW_PROMISES_CONSISTENCY,
    .across_cores = true,
    .buffers = buffers,
    .state_words = state_words,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(nbw, .buffer = &protocol);
