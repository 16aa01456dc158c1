/* A plugin to start from: the triple buffer. The writer and its one reader own a slot each, and
 * trade it for the spare one, so neither ever waits and the reader gets the freshest value.
 *
 *     tickwise verify triple-buffer --plugin triple_buffer.c
 *     tickwise run camera.yaml --plugin triple_buffer.c --protocol triple-buffer
 */
#include <tickwise/plugin.h>

/* The words of the state. Only SPARE is shared; it holds a slot, plus FRESH after a write. */
enum { WRITING, READING, SPARE, STATE_WORDS };
enum { SLOTS = 3, FRESH = 4 };

static const tw_cost_point publishing = {.key = "triple-buffer.write_end", .kind = TW_COST_WRITER};

static void init(const tw_channel *channel)
{
    /* A scenario may set `buffers` too low. */
    channel->state[READING] = 1 % channel->buffers;
    channel->state[SPARE] = 2 % channel->buffers;
}

/* Leaves `offer` as the spare, and gives the slot that was there. */
static tw_word trade(const tw_channel *channel, tw_word offer)
{
    tw_word spare = 0;
    do
        spare = tw_port_load(&channel->state[SPARE]);
    while (!tw_port_compare_and_swap(&channel->state[SPARE], spare, offer));
    return spare % FRESH;
}

static tw_word write_begin(const tw_channel *channel)
{
    return channel->state[WRITING];
}

static void write_end(const tw_channel *channel)
{
    TW_CHARGE(publishing);
    channel->state[WRITING] = trade(channel, channel->state[WRITING] + FRESH);
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    (void)reader;
    if (tw_port_load(&channel->state[SPARE]) >= FRESH)
        channel->state[READING] = trade(channel, channel->state[READING]);
    return channel->state[READING];
}

const tw_buffer_ops triple_buffer_ops = {
    .init = init,
    .write_begin = write_begin,
    .write_end = write_end,
    .read_begin = read_begin,
};

static uint64_t buffers(const tw_signal_shape *shape)
{
    (void)shape;
    return SLOTS;
}

static size_t state_words(const tw_signal_shape *shape)
{
    (void)shape;
    return STATE_WORDS;
}

static const tw_buffer_cost costs[] = {{.point = &publishing, .phase = TW_IN_WRITER_TASK}};

static const tw_buffer_protocol protocol = {
    .name = "triple-buffer",
    .summary = "three slots that a writer and one reader trade",
    TW_BUFFER_OPS(triple_buffer_ops),
    .promise = TW_PROMISES_CONSISTENCY,
    .across_cores = true,
    .most_readers = 1,
    .buffers = buffers,
    .state_words = state_words,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(triple_buffer, .buffer = &protocol);
