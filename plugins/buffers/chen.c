/* Chen and Burns's wait-free buffer (Algorithms 1 and 2 of the multicore paper). A reader gets the
 * latest complete instance. It clears its ticket while it chooses, and whichever of the two tasks
 * comes first fills it in, so the writer never misses a slot that is about to be read. */
#include "free_slot.h"

#include <tickwise/plugin.h>

/* The state: the latest slot, the one being written, a ticket for each reader, and a mark for each
 * slot. */
enum { LATEST, WRITING, TICKETS };

static const tw_cost_point searching = {
    .key = "chen.write_begin", .kind = TW_COST_WRITER, .arguments = {"readers", "buffers"}};
static const tw_cost_point publishing = {
    .key = "chen.write_end", .kind = TW_COST_WRITER, .arguments = {"readers", "buffers"}};
static const tw_cost_point reading = {.key = "chen.read_begin", .kind = TW_COST_READER};

static tw_word write_begin(const tw_channel *channel)
{
    tw_word *tickets = &channel->state[TICKETS];
    tw_word *marks = &tickets[channel->reader_count];
    marks_clear(channel, marks);
    marks[channel->state[LATEST]] = true;
    for (tw_word reader = 0; reader < channel->reader_count; reader++)
        marks_add_ticket(marks, tw_port_load(&tickets[reader]));
    TW_CHARGE(searching, channel->reader_count, channel->buffers);
    channel->state[WRITING] = marks_first_free(channel, marks);
    return channel->state[WRITING];
}

static void write_end(const tw_channel *channel)
{
    tw_word slot = channel->state[WRITING];
    tw_port_store(&channel->state[LATEST], slot);
    TW_CHARGE(publishing, channel->reader_count, channel->buffers);
    for (tw_word reader = 0; reader < channel->reader_count; reader++)
        tw_port_compare_and_swap(&channel->state[TICKETS + reader], NO_TICKET, ticket_for(slot));
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    tw_word *ticket = &channel->state[TICKETS + reader];
    tw_port_store(ticket, NO_TICKET);
    tw_word slot = tw_port_load(&channel->state[LATEST]);
    TW_CHARGE(reading);
    tw_port_compare_and_swap(ticket, NO_TICKET, ticket_for(slot));
    return ticket_slot(tw_port_load(ticket));
}

const tw_buffer_ops tw_chen_ops = {
    .write_begin = write_begin,
    .write_end = write_end,
    .read_begin = read_begin,
};

static uint64_t buffers(const tw_signal_shape *shape)
{
    return (uint64_t)shape->channel.reader_count + 2;
}

static size_t state_words(const tw_signal_shape *shape)
{
    return TICKETS + (size_t)shape->channel.reader_count + shape->channel.buffers;
}

static void worst_loops(const tw_signal_shape *shape, tw_word reader, size_t *arguments)
{
    (void)reader;
    arguments[0] = shape->channel.reader_count;
    arguments[1] = shape->channel.buffers;
}

static const tw_buffer_cost costs[] = {
    {.point = &searching, .phase = TW_IN_WRITER_TASK, .worst = worst_loops},
    {.point = &publishing, .phase = TW_IN_WRITER_TASK, .worst = worst_loops},
    {.point = &reading, .phase = TW_IN_READER_TASK},
};

static const tw_buffer_protocol protocol = {
    .name = "chen",
    .summary = "wait-free across cores; gives the freshest value",
    TW_BUFFER_OPS(tw_chen_ops),
    .promise = TW_PROMISES_CONSISTENCY,
    .across_cores = true,
    .buffers = buffers,
    .state_words = state_words,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(chen, .buffer = &protocol);
