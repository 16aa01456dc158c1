/* Chen and Burns's buffer with slots chosen at activation, which keeps flows across cores
 * (Algorithms 3 and 4 of the multicore paper). A reader clears its ticket while it chooses, and the
 * writer fills in any ticket that it finds clear.
 *
 * The paper's LATEST and PREVIOUS are the first two entries of a history of any length. Unlike the
 * printed search, ours avoids all of it: a reader may have loaded the oldest entry and be about to
 * claim it. */
#include "history.h"

#include <tickwise/plugin.h>
#include <tickwise/sizing.h>

static const tw_cost_point writer_activating = {
    .key = "chen-sr.writer_activate", .kind = TW_COST_WRITER, SEARCH_ARGUMENTS};
static const tw_cost_point reader_activating = {.key = "chen-sr.reader_activate",
                                                .kind = TW_COST_READER};
static const tw_cost_point writing = {.key = "chen-sr.write_begin", .kind = TW_COST_WRITER};
static const tw_cost_point reading = {.key = "chen-sr.read_begin", .kind = TW_COST_READER};

static tw_word find_free(const tw_channel *channel)
{
    tw_word *marks = channel->state;
    marks_clear(channel, marks);
    for (tw_word age = 0; age < history_depth(channel); age++)
        marks[history(channel)[age]] = true;
    for (tw_word reader = 0; reader < channel->reader_count; reader++)
        for (tw_word job = 0; job < channel->readers[reader].instances; job++)
            marks_add_ticket(marks,
                             tw_port_load(queue_entry(channel, queues(channel), reader, job)));
    return marks_first_free(channel, marks);
}

static void help_readers(const tw_channel *channel)
{
    for (tw_word reader = 0; reader < channel->reader_count; reader++) {
        tw_word ticket = ticket_for(history(channel)[channel->readers[reader].delay]);
        for (tw_word job = 0; job < channel->readers[reader].instances; job++)
            tw_port_compare_and_swap(queue_entry(channel, queues(channel), reader, job), NO_TICKET,
                                     ticket);
    }
}

static void writer_activate(const tw_channel *channel)
{
    CHARGE_SEARCH(writer_activating, channel);
    tw_word slot = find_free(channel);
    tw_word *slots = history(channel);
    for (tw_word age = (tw_word)(history_depth(channel) - 1); age > 0; age--)
        tw_port_store(&slots[age], slots[age - 1]);
    tw_port_store(&slots[0], slot);
    help_readers(channel);
    assign(channel, queue_writer(channel), slot);
}

static void reader_activate(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reader_activating);
    tw_word *ticket = queue_take(channel, queues(channel), QUEUE_RELEASED, reader);
    tw_port_store(ticket, NO_TICKET);
    tw_word slot = tw_port_load(&history(channel)[channel->readers[reader].delay]);
    tw_port_compare_and_swap(ticket, NO_TICKET, ticket_for(slot));
}

static tw_word write_begin(const tw_channel *channel)
{
    TW_CHARGE(writing);
    return take_assigned(channel, queue_writer(channel));
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reading);
    return take_assigned(channel, reader);
}

const tw_buffer_ops tw_chen_sr_ops = {
    .writer_activate = writer_activate,
    .reader_activate = reader_activate,
    .write_begin = write_begin,
    .read_begin = read_begin,
};

static uint64_t buffers(const tw_signal_shape *shape)
{
    return (uint64_t)queue_reader_jobs(&shape->channel) + tw_history_depth(&shape->channel) + 1;
}

static const tw_buffer_cost costs[] = {
    {.point = &writer_activating, .phase = TW_IN_WRITER_ACTIVATE, .worst = worst_search},
    {.point = &reader_activating, .phase = TW_IN_READER_ACTIVATE},
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &reading, .phase = TW_IN_READER_TASK},
};

static const tw_buffer_protocol protocol = {
    .name = "chen-sr",
    .summary = "wait-free across cores, with slots chosen at activation",
    TW_BUFFER_OPS(tw_chen_sr_ops),
    .promise = TW_PROMISES_FLOW,
    .across_cores = true,
    .buffers = buffers,
    .state_words = history_state_words,
    .configure = history_configure,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(chen_sr, .buffer = &protocol);
