#include "sim/system/blocks.h"

tw_block tw_build_block(tw_system *system, size_t task, const tw_steps *steps,
                        tw_step_builder *builder, void *context)
{
    tw_block block = {.count = steps->count};
    if (block.count > 0)
        block.steps = tw_build_steps(system, task, steps->steps, &block.count, builder, context);
    return block;
}

const tw_loop *tw_build_loop(tw_system *system, size_t task, const tw_model_loop *source,
                             tw_step_builder *builder, void *context)
{
    tw_loop *loop = TW_NEW(system->arena, tw_loop, 1);
    *loop =
        (tw_loop){tw_build_block(system, task, &source->steps, builder, context), source->times};
    return loop;
}

enum { MOST_ROUNDS = 1000000 };

void tw_loop_observe_round(void)
{
    tw_system_core *core = tw_running_core();
    core->rounds = core->round_time == core->cpu->now ? core->rounds + 1 : 1;
    core->round_time = core->cpu->now;
    if (core->rounds > MOST_ROUNDS)
        tw_system_give_up("loops went round a million times while no time passed; add work or a "
                          "sleep to them, or choose a 'cpu' with costs");
}
