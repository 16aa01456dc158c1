/* The Dynamic Buffering Protocol in constant time (Figures 13 to 15 of the SR paper). Each slot has
 * one word: the count of its users, or while it has none, its successor in the free list.
 *
 * A reader gives its slot back in several steps, which a writer's activation must not split.
 * `ctdbp` takes them in PostTaskHook, and `ctdbp-suspend` in the task, with interrupts suspended.
 */
#include "free_slot.h"
#include "rank_cost.h"

#include <tickwise/plugin.h>
#include <tickwise/sizing.h>

/* The state: three slots, the slot of each reader, and the word of each slot. */
enum { CURRENT, PREVIOUS, FIRST_FREE, READING };

static const tw_cost_point writer_activating = {.key = "ctdbp.writer_activate",
                                                .kind = TW_COST_WRITER};
static const tw_cost_point reader_activating = {.key = "ctdbp.reader_activate",
                                                .kind = TW_COST_READER};
static const tw_cost_point writing = {.key = "ctdbp.write_begin", .kind = TW_COST_WRITER};
static const tw_cost_point reading = {.key = "ctdbp.read_begin", .kind = TW_COST_READER};
static const tw_cost_point releasing_in_hook = {
    .key = "ctdbp.reader_terminated", .kind = TW_COST_HOOK, RANK_ARGUMENTS};
static const tw_cost_point releasing_in_task = {
    .key = "ctdbp.reader_finish", .kind = TW_COST_READER, RANK_ARGUMENTS};

static tw_word *slot_word(const tw_channel *channel, tw_word slot)
{
    return &channel->state[READING + (size_t)channel->reader_count + slot];
}

static void init(const tw_channel *channel)
{
    channel->state[FIRST_FREE] = TW_NOBODY;
    for (tw_word slot = (tw_word)(channel->buffers - 1); slot > 0; slot--) {
        *slot_word(channel, slot) = channel->state[FIRST_FREE];
        channel->state[FIRST_FREE] = slot;
    }
    *slot_word(channel, 0) = 2; /* it is both the current slot and the previous one */
}

static void add_user(const tw_channel *channel, tw_word slot)
{
    ++*slot_word(channel, slot);
}

/* `users` is what the slot's word held. */
static void drop_user(const tw_channel *channel, tw_word slot, tw_word users)
{
    if (users > 1) {
        tw_port_store(slot_word(channel, slot), (tw_word)(users - 1));
        return;
    }
    tw_port_store(slot_word(channel, slot), tw_port_load(&channel->state[FIRST_FREE]));
    tw_port_store(&channel->state[FIRST_FREE], slot);
}

/* Gives a slot with one more user. */
static tw_word take_free(const tw_channel *channel)
{
    tw_word slot = channel->state[FIRST_FREE];
    if (slot < channel->buffers) {
        channel->state[FIRST_FREE] = *slot_word(channel, slot);
        *slot_word(channel, slot) = 0;
    } else {
        slot = no_free_slot();
    }
    add_user(channel, slot);
    return slot;
}

static void writer_activate(const tw_channel *channel)
{
    TW_CHARGE(writer_activating);
    tw_word *state = channel->state;
    drop_user(channel, state[PREVIOUS], *slot_word(channel, state[PREVIOUS]));
    state[PREVIOUS] = state[CURRENT];
    state[CURRENT] = take_free(channel);
}

static void reader_activate(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reader_activating);
    tw_word slot = channel->state[channel->readers[reader].delay ? PREVIOUS : CURRENT];
    channel->state[READING + reader] = slot;
    if (!channel->readers[reader].outranks_writer)
        add_user(channel, slot);
}

static tw_word write_begin(const tw_channel *channel)
{
    TW_CHARGE(writing);
    return tw_port_load(&channel->state[CURRENT]);
}

static tw_word read_begin(const tw_channel *channel, tw_word reader)
{
    TW_CHARGE(reading);
    return tw_port_load(&channel->state[READING + reader]);
}

/* The time is spent between loading the count and storing it, where an interrupt would do harm. */
static void release(const tw_channel *channel, tw_word reader, bool in_hook)
{
    tw_word slot = tw_port_load(&channel->state[READING + reader]);
    tw_word users = tw_port_load(slot_word(channel, slot));
    if (in_hook)
        CHARGE_BY_RANK(releasing_in_hook, channel, reader);
    else
        CHARGE_BY_RANK(releasing_in_task, channel, reader);
    if (!channel->readers[reader].outranks_writer)
        drop_user(channel, slot, users);
}

static void reader_terminated(const tw_channel *channel, tw_word reader)
{
    release(channel, reader, true);
}

static void reader_finish(const tw_channel *channel, tw_word reader)
{
    tw_mask mask = tw_port_mask();
    release(channel, reader, false);
    tw_port_unmask(mask);
}

#define COMMON_OPS                                                                                 \
    .init = init, .writer_activate = writer_activate, .reader_activate = reader_activate,          \
    .write_begin = write_begin, .read_begin = read_begin

const tw_buffer_ops tw_ctdbp_ops = {COMMON_OPS, .reader_terminated = reader_terminated};
const tw_buffer_ops tw_ctdbp_suspend_ops = {COMMON_OPS, .reader_finish = reader_finish};

static uint64_t buffers(const tw_signal_shape *shape)
{
    return (uint64_t)tw_lower_readers(&shape->channel) + 2;
}

static size_t state_words(const tw_signal_shape *shape)
{
    return READING + (size_t)shape->channel.reader_count + shape->channel.buffers;
}

static const tw_buffer_cost hook_costs[] = {
    {.point = &writer_activating, .phase = TW_IN_WRITER_ACTIVATE},
    {.point = &reader_activating, .phase = TW_IN_READER_ACTIVATE},
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &reading, .phase = TW_IN_READER_TASK},
    {.point = &releasing_in_hook, .phase = TW_IN_READER_TERMINATED, .worst = worst_by_rank},
};

static const tw_buffer_cost suspend_costs[] = {
    {.point = &writer_activating, .phase = TW_IN_WRITER_ACTIVATE},
    {.point = &reader_activating, .phase = TW_IN_READER_ACTIVATE},
    {.point = &writing, .phase = TW_IN_WRITER_TASK},
    {.point = &reading, .phase = TW_IN_READER_TASK},
    {.point = &releasing_in_task,
     .phase = TW_IN_READER_TASK,
     .masked = true,
     .worst = worst_by_rank},
};

#define COMMON_PROPERTIES                                                                          \
    .promise = TW_PROMISES_FLOW, .longest_delay = 1, .most_instances = 1, .buffers = buffers,      \
    .state_words = state_words

static const tw_buffer_protocol with_hook = {
    .name = "ctdbp",
    .summary = "dynamic buffering with a free list, released in PostTaskHook",
    TW_BUFFER_OPS(tw_ctdbp_ops),
    COMMON_PROPERTIES,
    TW_BUFFER_COSTS(hook_costs),
};

static const tw_buffer_protocol with_suspension = {
    .name = "ctdbp-suspend",
    .summary = "dynamic buffering with a free list, released with interrupts suspended",
    TW_BUFFER_OPS(tw_ctdbp_suspend_ops),
    COMMON_PROPERTIES,
    TW_BUFFER_COSTS(suspend_costs),
};

TW_PLUGIN(ctdbp, .buffer = &with_hook);
TW_PLUGIN(ctdbp_suspend, .buffer = &with_suspension);
