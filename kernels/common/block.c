#include "kernels/common/block.h"

static const tw_cost_point looping = {"script.round", TW_COST_SERVICE, {0}};

void tw_step_loop(const tw_job *job, const tw_step *step)
{
    const tw_loop *loop = step->object;
    for (uint32_t round = 0; loop->times == 0 || round < loop->times; round++) {
        TW_OBSERVE(tw_loop_observe_round());
        TW_CHARGE(looping);
        tw_block_run(job, &loop->block);
    }
}
