/* Steps inside a step. */
#ifndef KERNELS_COMMON_BLOCK_H
#define KERNELS_COMMON_BLOCK_H

#include "kernels/common/routine.h"

typedef struct {
    const tw_step *steps;
    size_t count;
} tw_block;

static inline void tw_block_run(const tw_job *job, const tw_block *block)
{
    tw_job_run_steps(job, block->steps, block->count);
}

typedef struct {
    tw_block block;
    uint32_t times; /* 0: for ever */
} tw_loop;

/* `object` is a tw_loop. */
void tw_step_loop(const tw_job *job, const tw_step *step);

/* The simulator supplies this, to end a run whose loops let no time pass. */
void tw_loop_observe_round(void);

#endif
