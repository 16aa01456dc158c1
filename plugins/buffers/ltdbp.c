/* The Dynamic Buffering Protocol with a linear search for a free slot (Figures 9 and 10 of the SR
 * paper). A reader that the writer may overtake publishes its slot until its job ends. */
#include "free_slot.h"
#include "rank_cost.h"

#include <tickwise/plugin.h>
#include <tickwise/sizing.h>

/* The state: two slots, a ticket for each reader, and a mark for each slot. */
enum { CURRENT, PREVIOUS, TICKETS };

static const tw_cost_point writer_activating = {.key = "ltdbp.writer_activate",
                                                .kind = TW_COST_WRITER,
                                                .arguments = {"lower_priority_readers"}};
static const tw_cost_point reader_activating = {.key = "ltdbp.reader_activate",
                                                .kind = TW_COST_READER};
static const tw_cost_point writing = {.key = "ltdbp.write_begin", .kind = TW_COST_WRITER};
static const tw_cost_point reading = {.key = "ltdbp.read_begin", .kind = TW_COST_READER};
static const tw_cost_point finishing = {
    .key = "ltdbp.reader_finish", .kind = TW_COST_READER, RANK_ARGUMENTS};

static tw_word find_free(const tw_channel *channel)
{
    tw_word *tickets = &channel->state[TICKETS];
    tw_word *marks = &tickets[channel->reader_count];
    marks_clear(channel, marks);
    marks[channel->state[PREVIOUS]] = true;
    for (tw_word reader = 0; reader < channel->reader_count; reader++)
        if (!channel->readers[reader].outranks_writer)
            marks_add_ticket(marks, tickets[reader]);
    return marks_first_free(channel, marks);
}

static void writer_activate(const tw_channel *channel)
{
    TW_CHARGE(writer_activating, tw_lower_readers(channel));
    channel->state[PREVIOUS] = channel->state[CURRENT];
    channel->state[CURRENT] = find_free(channel);
}

static void reader_activate(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reader_activating);
    tw_word slot = channel->state[channel->readers[reader].delay ? PREVIOUS : CURRENT];
    channel->state[TICKETS + reader] = ticket_for(slot);
}

static tw_word write_begin(const tw_channel *channel)
{
    TW_CHARGE(writing);
    return tw_port_load(&channel->state[CURRENT]);
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reading);
    return ticket_slot(tw_port_load(&channel->state[TICKETS + reader]));
}

static void reader_finish(const tw_channel *channel, tw_word reader)
{
    CHARGE_BY_RANK(finishing, channel, reader);
    if (!channel->readers[reader].outranks_writer)
        tw_port_store(&channel->state[TICKETS + reader], NO_TICKET);
}

const tw_buffer_ops tw_ltdbp_ops = {
    .writer_activate = writer_activate,
    .reader_activate = reader_activate,
    .write_begin = write_begin,
    .read_begin = read_begin,
    .reader_finish = reader_finish,
};

static uint64_t buffers(const tw_signal_shape *shape)
{
    return (uint64_t)tw_lower_readers(&shape->channel) + 2;
}

static size_t state_words(const tw_signal_shape *shape)
{
    return TICKETS + (size_t)shape->channel.reader_count + shape->channel.buffers;
}

static void worst_search(const tw_signal_shape *shape, tw_word reader, size_t *arguments)
{
    (void)reader;
    arguments[0] = tw_lower_readers(&shape->channel);
}

static const tw_buffer_cost costs[] = {
    {.point = &writer_activating, .phase = TW_IN_WRITER_ACTIVATE, .worst = worst_search},
    {.point = &reader_activating, .phase = TW_IN_READER_ACTIVATE},
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &reading, .phase = TW_IN_READER_TASK},
    {.point = &finishing, .phase = TW_IN_READER_TASK, .worst = worst_by_rank},
};

static const tw_buffer_protocol protocol = {
    .name = "ltdbp",
    .summary = "dynamic buffering with a linear search for a free slot",
    TW_BUFFER_OPS(tw_ltdbp_ops),
    .promise = TW_PROMISES_FLOW,
    .longest_delay = 1,
    .most_instances = 1,
    .buffers = buffers,
    .state_words = state_words,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(ltdbp, .buffer = &protocol);
