/* Builds the steps that sim/model/keys/blocks.h reads. */
#ifndef SIM_SYSTEM_BLOCKS_H
#define SIM_SYSTEM_BLOCKS_H

#include "kernels/common/block.h"
#include "sim/model/keys/blocks.h"
#include "sim/system/builder.h"

/* `builder` and `context` are as for tw_build_steps(). */
tw_block tw_build_block(tw_system *system, size_t task, const tw_steps *steps,
                        tw_step_builder *builder, void *context);

/* The object of a tw_step_loop. */
const tw_loop *tw_build_loop(tw_system *system, size_t task, const tw_model_loop *source,
                             tw_step_builder *builder, void *context);

#endif
