#include "sim/system/inboxes.h"

#include "sim/plan/inboxes.h"

#include <string.h>

static tw_inbox_time convert(uint64_t cycles, const tw_model_ecu *from, const tw_model_ecu *to)
{
    return (tw_inbox_time){
        tw_min(tw_scale(cycles, to->cpu->hertz, from->cpu->hertz), TW_TIME_LIMIT),
        (tw_time)((tw_wide)cycles * to->cpu->hertz % from->cpu->hertz)};
}

const tw_inbox *tw_build_inbox(tw_system *system, size_t index, size_t owner)
{
    tw_arena *arena = system->arena;
    const tw_model_signal *signal = &system->model->signals[index];
    const tw_timing *writer = &system->plan->signals[index].shape.writer;
    const tw_model_ecu *source = tw_task_ecu(system->model, signal->writer);
    const tw_model_ecu *target = tw_task_ecu(system->model, signal->readers[owner].task);
    tw_inbox_plan plan = tw_plan_inbox(system->plan, index, owner);
    const tw_channel *original = &system->channels[index];

    tw_inbox *inbox = TW_NEW(arena, tw_inbox, 1);
    *inbox =
        (tw_inbox){.channel = {.ops = &tw_inbox_ops,
                               .slots = tw_arena_allocate(arena, plan.buffers, original->slot_size),
                               .slot_size = original->slot_size,
                               .size = original->size,
                               .readers = TW_NEW(arena, tw_reader, signal->reader_count),
                               .reader_count = (tw_word)signal->reader_count,
                               .buffers = (tw_word)plan.buffers,
                               .id = original->id},
                   .state = TW_NEW(arena, tw_inbox_state, 1),
                   .readers = TW_NEW(arena, tw_inbox_reader, signal->reader_count),
                   .keeps_flow = plan.keeps_flow,
                   .offset = convert(writer->offset, source, target),
                   .period = convert(writer->periodic ? writer->period : 0, source, target),
                   .parts = source->cpu->hertz};
    /* Each slot starts with the initial value. */
    for (tw_word slot = 0; slot < inbox->channel.buffers; slot++)
        memcpy(tw_channel_slot(&inbox->channel, slot), original->slots, original->slot_size);
    return inbox;
}

void tw_add_inbox_reader(tw_system *system, const tw_inbox *inbox, size_t reader)
{
    const tw_model_reader *end = &system->model->signals[inbox->channel.id].readers[reader];
    const tw_routine *routine = tw_system_routine(system, end->task);
    tw_reader *readers = (tw_reader *)inbox->channel.readers; /* constant to the kernels only */
    readers[reader] = (tw_reader){.delay = (tw_word)end->delay, .instances = routine->activations};
    inbox->readers[reader] =
        (tw_inbox_reader){.instant = &routine->state->instant,
                          .needs = TW_NEW(system->arena, tw_time, routine->activations)};
}
