/* The Dynamic Buffering Protocol in its general form (section 3.1 of the SR paper): any delay, and
 * any number of live jobs of the writer and of each reader. */
#include "history.h"

#include <tickwise/plugin.h>
#include <tickwise/sizing.h>

static const tw_cost_point writer_activating = {
    .key = "dbp.writer_activate", .kind = TW_COST_WRITER, SEARCH_ARGUMENTS};
static const tw_cost_point reader_activating = {.key = "dbp.reader_activate",
                                                .kind = TW_COST_READER};
static const tw_cost_point writing = {.key = "dbp.write_begin", .kind = TW_COST_WRITER};
static const tw_cost_point reading = {.key = "dbp.read_begin", .kind = TW_COST_READER};
static const tw_cost_point finishing = {.key = "dbp.reader_finish", .kind = TW_COST_READER};

/* A reader that outranks the writer needs no mark: it ends before the new instance is written. */
static void mark_readers(const tw_channel *channel, tw_word *marks)
{
    for (tw_word reader = 0; reader < channel->reader_count; reader++) {
        if (channel->readers[reader].outranks_writer)
            continue;
        for (tw_word job = 0; job < channel->readers[reader].instances; job++)
            marks_add_ticket(marks, *queue_entry(channel, queues(channel), reader, job));
    }
}

static void writer_activate(const tw_channel *channel)
{
    CHARGE_SEARCH(writer_activating, channel);
    tw_word *marks = channel->state, *slots = history(channel);
    marks_clear(channel, marks);
    for (tw_word age = (tw_word)(history_depth(channel) - 1); age > 0; age--) {
        slots[age] = slots[age - 1];
        marks[slots[age]] = true;
    }
    mark_readers(channel, marks);
    slots[0] = marks_first_free(channel, marks);
    assign(channel, queue_writer(channel), slots[0]);
}

static void reader_activate(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reader_activating);
    assign(channel, reader, history(channel)[channel->readers[reader].delay]);
}

static tw_word write_begin(const tw_channel *channel)
{
    TW_CHARGE(writing);
    return take_assigned(channel, queue_writer(channel));
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reading);
    return ticket_slot(tw_port_load(queue_peek(channel, queues(channel), QUEUE_RUNNING, reader)));
}

static void reader_finish(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(finishing);
    tw_port_store(queue_take(channel, queues(channel), QUEUE_RUNNING, reader), NO_TICKET);
}

const tw_buffer_ops tw_dbp_ops = {
    .writer_activate = writer_activate,
    .reader_activate = reader_activate,
    .write_begin = write_begin,
    .read_begin = read_begin,
    .reader_finish = reader_finish,
};

/* Equation 2: besides the history, a reader keeps no more slots than it has live jobs, nor than the
 * writer has releases during one of them. */
static uint64_t buffers(const tw_signal_shape *shape)
{
    uint64_t count = tw_history_depth(&shape->channel);
    for (tw_word reader = 0; reader < shape->channel.reader_count; reader++) {
        const tw_timing *timing = &shape->readers[reader];
        uint64_t jobs = shape->channel.readers[reader].instances;
        uint64_t writes = tw_releases_within(&shape->writer, timing->response);
        if (!shape->channel.readers[reader].outranks_writer)
            count += timing->bounded && writes < jobs ? writes : jobs;
    }
    return count;
}

static const tw_buffer_cost costs[] = {
    {.point = &writer_activating, .phase = TW_IN_WRITER_ACTIVATE, .worst = worst_search},
    {.point = &reader_activating, .phase = TW_IN_READER_ACTIVATE},
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &reading, .phase = TW_IN_READER_TASK},
    {.point = &finishing, .phase = TW_IN_READER_TASK},
};

static const tw_buffer_protocol protocol = {
    .name = "dbp",
    .summary = "dynamic buffering for any delay and any number of live jobs",
    TW_BUFFER_OPS(tw_dbp_ops),
    .promise = TW_PROMISES_FLOW,
    .buffers = buffers,
    .state_words = history_state_words,
    .configure = history_configure,
    TW_BUFFER_COSTS(costs),
};

TW_PLUGIN(dbp, .buffer = &protocol);
