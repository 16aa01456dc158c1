/* Algorithms 3 and 4 of the multicore paper as they are printed, but for the slips between i and j.
 * They have a race, which `chen-sr` mends and this shows:
 *
 *     tickwise verify chen-sr-printed --plugin chen_sr_printed.c --cores 2
 *
 * Buffers count from 1 here, as in the paper, and 0 is a reader that is choosing. */
#include <tickwise/plugin.h>

/* The state: LATEST, PREVIOUS, the writer's buffer, READING for each reader, then InUse. */
enum { LATEST, PREVIOUS, WRITING, READING };

static void init(const tw_channel *channel)
{
    channel->state[LATEST] = channel->state[PREVIOUS] = 1;
}

/* The readers with a delay are the paper's higher-priority ones. */
static tw_word *source(const tw_channel *channel, tw_word reader)
{
    return &channel->state[channel->readers[reader].delay ? PREVIOUS : LATEST];
}

/* The fault: PREVIOUS is not marked, though a reader may have loaded it and be about to claim it.
 */
static tw_word get_buffer(const tw_channel *channel)
{
    tw_word *in_use = &channel->state[READING + channel->reader_count];
    for (tw_word buffer = 0; buffer <= channel->buffers; buffer++)
        in_use[buffer] = false;
    in_use[channel->state[LATEST]] = true;
    for (tw_word reader = 0; reader < channel->reader_count; reader++)
        in_use[tw_port_load(&channel->state[READING + reader])] = true;
    tw_word buffer = 1;
    while (buffer < channel->buffers && in_use[buffer])
        buffer++;
    return buffer;
}

static void writer_activate(const tw_channel *channel)
{
    tw_word *state = channel->state;
    state[WRITING] = get_buffer(channel);
    tw_port_store(&state[PREVIOUS], state[LATEST]);
    tw_port_store(&state[LATEST], state[WRITING]);
    for (tw_word reader = 0; reader < channel->reader_count; reader++)
        tw_port_compare_and_swap(&state[READING + reader], 0, *source(channel, reader));
}

static void reader_activate(const tw_channel *channel, tw_word reader)
{
    tw_word *reading = &channel->state[READING + reader];
    tw_port_store(reading, 0);
    tw_port_compare_and_swap(reading, 0, tw_port_load(source(channel, reader)));
}

static tw_word write_begin(const tw_channel *channel)
{
    return tw_port_load(&channel->state[WRITING]) - 1;
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    return tw_port_load(&channel->state[READING + reader]) - 1;
}

static const tw_buffer_ops ops = {
    .init = init,
    .writer_activate = writer_activate,
    .reader_activate = reader_activate,
    .write_begin = write_begin,
    .read_begin = read_begin,
};

static uint64_t buffers(const tw_signal_shape *shape)
{
    return (uint64_t)shape->channel.reader_count + 2;
}

static size_t state_words(const tw_signal_shape *shape)
{
    return READING + (size_t)shape->channel.reader_count + shape->channel.buffers + 1;
}

static const tw_buffer_protocol protocol = {
    .name = "chen-sr-printed",
    .summary = "Algorithms 3 and 4 with their race",
    .ops = &ops,
    .promise = TW_PROMISES_FLOW,
    .across_cores = true,
    .longest_delay = 1,
    .most_instances = 1,
    .buffers = buffers,
    .state_words = state_words,
};

TW_PLUGIN(chen_sr_printed, .buffer = &protocol);
