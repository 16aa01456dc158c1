/* Two slots between one writer and one reader, after Scaife and Caspi. A reader with a delay
 * outranks the writer, and takes the slot that the writer has left. A reader without one takes the
 * writer's slot, and the writer then moves to the other. */
#include <tickwise/plugin.h>

/* The state: the side of each task. */
enum { WRITING, READING, STATE_WORDS };

static const tw_cost_point writer_activating = {.key = "double-buffer.writer_activate",
                                                .kind = TW_COST_WRITER};
static const tw_cost_point reader_activating = {.key = "double-buffer.reader_activate",
                                                .kind = TW_COST_READER};
static const tw_cost_point writing = {.key = "double-buffer.write_begin", .kind = TW_COST_WRITER};
static const tw_cost_point reading = {.key = "double-buffer.read_begin", .kind = TW_COST_READER};

static tw_word other_side(const tw_channel *channel, tw_word side)
{
    return side == 0 && channel->buffers > 1;
}

static void writer_activate(const tw_channel *channel)
{
    TW_CHARGE(writer_activating);
    tw_word *state = channel->state;
    if (channel->readers[0].delay || state[WRITING] == state[READING])
        state[WRITING] = other_side(channel, state[WRITING]);
}

static void reader_activate(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reader_activating);
    tw_word side = channel->state[WRITING];
    channel->state[READING] = channel->readers[reader].delay ? other_side(channel, side) : side;
}

static tw_word write_begin(const tw_channel *channel)
{
    TW_CHARGE(writing);
    return tw_port_load(&channel->state[WRITING]);
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    (void)reader;
    TW_CHARGE(reading);
    return tw_port_load(&channel->state[READING]);
}

const tw_buffer_ops tw_double_buffer_ops = {
    .writer_activate = writer_activate,
    .reader_activate = reader_activate,
    .write_begin = write_begin,
    .read_begin = read_begin,
};

static const char *refuses(const tw_signal_shape *shape)
{
    const tw_reader *reader = &shape->channel.readers[0];
    if (shape->channel.reader_count == 0)
        return "it needs a reader";
    if (reader->delay && !reader->outranks_writer)
        return "a delayed reader that does not outrank the writer needs a third slot";
    return NULL;
}

static uint64_t buffers(const tw_signal_shape *shape)
{
    (void)shape;
    return 2;
}

static size_t state_words(const tw_signal_shape *shape)
{
    (void)shape;
    return STATE_WORDS;
}

static const tw_buffer_cost costs[] = {
    {.point = &writer_activating, .phase = TW_IN_WRITER_ACTIVATE},
    {.point = &reader_activating, .phase = TW_IN_READER_ACTIVATE},
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &reading, .phase = TW_IN_READER_TASK},
};

static const tw_buffer_protocol protocol = {
    .name = "double-buffer",
    .summary = "two slots for one writer and one reader",
    TW_BUFFER_OPS(tw_double_buffer_ops),
    .promise = TW_PROMISES_FLOW,
    .most_readers = 1,
    .longest_delay = 1,
    .most_instances = 1,
    .refuses = refuses,
    .buffers = buffers,
    .state_words = state_words,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(double_buffer, .buffer = &protocol);
