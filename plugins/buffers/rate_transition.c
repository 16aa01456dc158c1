/* Simulink's Rate Transition blocks, one for each reader (Figures 3, 6 and 7 of the multicore
 * paper). They need no help from the kernel: both tasks count their jobs, and act at the slower of
 * their two rates.
 *
 *     direct feedthrough   writer: signal -> output                   reader: reads output
 *     unit delay           writer: signal -> state                    reader: state -> output
 *
 * Slot 0 is the writer's own variable. Where nothing makes the reader's output update come before
 * the writer's next state update, as across cores, the block has two states and uses them in turn.
 */
#include <tickwise/plugin.h>
#include <tickwise/sizing.h>

/* What each task knows of a block: the jobs from one update to the next, and before the first. */
enum { EVERY, SKIPS, SIDE_CONSTANTS };
enum { WRITER_SIDE, READER_SIDE, SIDES };
enum { OUTPUT_SLOT = SIDES * SIDE_CONSTANTS, STATE_SLOTS, BLOCK_CONSTANTS };

/* And what it keeps: the jobs left before its next update, and the state that this one uses. */
enum { COUNTDOWN, TURN, SIDE_WORDS };

static const tw_cost_point writing = {.key = "rate-transition.write_begin", .kind = TW_COST_WRITER};
static const tw_cost_point updating = {
    .key = "rate-transition.write_end", .kind = TW_COST_WRITER, .arguments = {"readers", "bytes"}};
static const tw_cost_point reading = {
    .key = "rate-transition.read_begin", .kind = TW_COST_READER, .arguments = {"bytes"}};

static const tw_word *block_of(const tw_channel *channel, tw_word reader)
{
    return &channel->constants[(size_t)reader * BLOCK_CONSTANTS];
}

static tw_word *side_of(const tw_channel *channel, tw_word reader, size_t side)
{
    return &channel->state[((size_t)reader * SIDES + side) * SIDE_WORDS];
}

/* With too few buffers, the slots that are missing fall on the writer's variable. */
static tw_word within(const tw_channel *channel, size_t slot)
{
    return slot < channel->buffers ? (tw_word)slot : 0;
}

static void init(const tw_channel *channel)
{
    for (tw_word reader = 0; reader < channel->reader_count; reader++)
        for (size_t side = 0; side < SIDES; side++)
            side_of(channel, reader, side)[COUNTDOWN] =
                block_of(channel, reader)[side * SIDE_CONSTANTS + SKIPS];
}

/* Counts a job. If an update is due, gives the slot through which it goes; else TW_NOBODY. */
static tw_word due_slot(const tw_channel *channel, tw_word reader, size_t side)
{
    const tw_word *block = block_of(channel, reader);
    tw_word *kept = side_of(channel, reader, side);
    if (kept[COUNTDOWN] > 0) {
        kept[COUNTDOWN]--;
        return TW_NOBODY;
    }
    kept[COUNTDOWN] = (tw_word)(block[side * SIDE_CONSTANTS + EVERY] - 1);
    if (block[STATE_SLOTS] == 0)
        return within(channel, block[OUTPUT_SLOT]);
    kept[TURN] = (tw_word)(kept[TURN] < block[STATE_SLOTS] ? kept[TURN] + 1 : 1);
    return within(channel, (size_t)block[OUTPUT_SLOT] + kept[TURN]);
}

static size_t copy(const tw_channel *channel, tw_word to, tw_word from)
{
    uint8_t *target = tw_channel_slot(channel, to);
    const uint8_t *source = tw_channel_slot(channel, from);
    for (size_t i = 0; i < channel->slot_size; i++)
        target[i] = source[i];
    return channel->size;
}

static tw_word write_begin(const tw_channel *channel)
{
    (void)channel;
    TW_CHARGE(writing);
    return 0;
}

static void write_end(const tw_channel *channel)
{
    size_t bytes = 0;
    for (tw_word reader = 0; reader < channel->reader_count; reader++) {
        tw_word slot = due_slot(channel, reader, WRITER_SIDE);
        if (slot != TW_NOBODY)
            bytes += copy(channel, slot, 0);
    }
    TW_CHARGE(updating, channel->reader_count, bytes);
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    const tw_word *block = block_of(channel, reader);
    tw_word output = within(channel, block[OUTPUT_SLOT]);
    tw_word state = block[STATE_SLOTS] ? due_slot(channel, reader, READER_SIDE) : TW_NOBODY;
    size_t bytes = state == TW_NOBODY ? 0 : copy(channel, output, state);
    TW_CHARGE(reading, bytes);
    return output;
}

const tw_buffer_ops tw_rate_transition_ops = {
    .init = init,
    .write_begin = write_begin,
    .write_end = write_end,
    .read_begin = read_begin,
};

static uint64_t slower_period(const tw_signal_shape *shape, tw_word reader)
{
    uint64_t period = shape->readers[reader].period;
    return period > shape->writer.period ? period : shape->writer.period;
}

static tw_word state_slots(const tw_signal_shape *shape, tw_word reader)
{
    const tw_reader *link = &shape->channel.readers[reader];
    if (link->delay == 0)
        return 0;
    bool in_phase = tw_least_offset(&shape->writer, &shape->readers[reader]) == 0;
    return link->outranks_writer && in_phase ? 1 : 2;
}

/* The reader's jobs that get the initial value, and the writer's whose instances nobody reads. */
static void count_skips(const tw_signal_shape *shape, tw_word reader, uint64_t skips[SIDES])
{
    const tw_timing *writer = &shape->writer, *timing = &shape->readers[reader];
    uint64_t available = writer->offset + shape->channel.readers[reader].delay * writer->period;
    skips[READER_SIDE] =
        timing->offset < available ? tw_releases_within(timing, available - timing->offset) : 0;
    uint64_t first_read = timing->offset + skips[READER_SIDE] * timing->period;
    skips[WRITER_SIDE] = (first_read - available) / writer->period;
}

static size_t configure(const tw_signal_shape *shape, tw_word *constants)
{
    tw_word slot = 1;
    for (tw_word reader = 0; constants && reader < shape->channel.reader_count; reader++) {
        tw_word *block = &constants[(size_t)reader * BLOCK_CONSTANTS];
        uint64_t periods[SIDES] = {shape->writer.period, shape->readers[reader].period};
        uint64_t skips[SIDES];
        count_skips(shape, reader, skips);
        for (size_t side = 0; side < SIDES; side++) {
            block[side * SIDE_CONSTANTS + EVERY] =
                (tw_word)(slower_period(shape, reader) / periods[side]);
            block[side * SIDE_CONSTANTS + SKIPS] = (tw_word)skips[side];
        }
        block[OUTPUT_SLOT] = slot;
        block[STATE_SLOTS] = state_slots(shape, reader);
        slot = (tw_word)(slot + 1 + block[STATE_SLOTS]);
    }
    return (size_t)shape->channel.reader_count * BLOCK_CONSTANTS;
}

static const char *refuses_link(const tw_signal_shape *shape, tw_word reader)
{
    const tw_timing *writer = &shape->writer, *timing = &shape->readers[reader];
    if (!writer->periodic || !timing->periodic)
        return "it counts jobs, so its tasks must be periodic";
    uint64_t slower = slower_period(shape, reader), faster = tw_common_period(writer, timing);
    if (faster != writer->period && faster != timing->period)
        return "the periods are not harmonic: one must be a multiple of the other";
    uint64_t delay = shape->channel.readers[reader].delay * writer->period;
    if (delay > 0 && faster < writer->period && timing->offset >= writer->offset + delay + faster &&
        (timing->offset - writer->offset) % slower >= faster)
        return "a fast reader must not start in the middle of one of the writer's later periods";
    uint64_t skips[SIDES];
    count_skips(shape, reader, skips);
    if (slower / faster > TW_NOBODY || skips[0] > TW_NOBODY || skips[1] > TW_NOBODY)
        return "its periods or offsets are too far apart for a word to count the jobs";
    return NULL;
}

static const char *refuses(const tw_signal_shape *shape)
{
    const char *reason = NULL;
    for (tw_word reader = 0; !reason && reader < shape->channel.reader_count; reader++)
        reason = refuses_link(shape, reader);
    return reason;
}

/* Equation 16: a reader ends before the job is released that updates what it reads once more. */
static const char *doubts(const tw_signal_shape *shape)
{
    for (tw_word reader = 0; reader < shape->channel.reader_count; reader++) {
        const tw_timing *timing = &shape->readers[reader];
        const tw_reader *link = &shape->channel.readers[reader];
        uint64_t period = slower_period(shape, reader);
        uint64_t release = link->delay
                               ? shape->writer.period + tw_least_offset(&shape->writer, timing)
                               : tw_worst_offset(&shape->writer, timing);
        bool in_time = timing->bounded &&
                       tw_sum(release, timing->response) <= (link->delay ? 2 * period : period);
        if (!in_time && !link->outranks_writer)
            return "a reader may still be running when its block is next updated";
    }
    return NULL;
}

static uint64_t buffers(const tw_signal_shape *shape)
{
    uint64_t count = 1;
    for (tw_word reader = 0; reader < shape->channel.reader_count; reader++)
        count += 1 + (uint64_t)state_slots(shape, reader);
    return count;
}

static size_t state_words(const tw_signal_shape *shape)
{
    return (size_t)shape->channel.reader_count * SIDES * SIDE_WORDS;
}

static void worst_updates(const tw_signal_shape *shape, tw_word reader, size_t *arguments)
{
    (void)reader;
    arguments[0] = shape->channel.reader_count;
    arguments[1] = shape->channel.reader_count * shape->channel.size;
}

static void worst_read(const tw_signal_shape *shape, tw_word reader, size_t *arguments)
{
    arguments[0] = state_slots(shape, reader) ? shape->channel.size : 0;
}

static const tw_buffer_cost costs[] = {
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &updating, .phase = TW_IN_WRITER_TASK, .worst = worst_updates},
    {.point = &reading, .phase = TW_IN_READER_TASK, .worst = worst_read},
};

static const tw_buffer_protocol protocol = {
    .name = "rate-transition",
    .summary = "Simulink's blocks for harmonic periods; needs no kernel support",
    TW_BUFFER_OPS(tw_rate_transition_ops),
    .promise = TW_PROMISES_FLOW,
    .across_cores = true,
    .longest_delay = 1,
    .refuses = refuses,
    .doubts = doubts,
    .buffers = buffers,
    .state_words = state_words,
    .configure = configure,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(rate_transition, .buffer = &protocol);
