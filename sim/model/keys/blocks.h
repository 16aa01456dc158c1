/* Steps that hold steps, for the dialects of kernels whose tasks can wait. */
#ifndef SIM_MODEL_KEYS_BLOCKS_H
#define SIM_MODEL_KEYS_BLOCKS_H

#include "sim/model/dialect.h"

/* A list of steps, or one step. It may not read or write a signal, which a job does exactly once.
 */
tw_steps tw_read_block(tw_loader *loader, const tw_node *node);

/* What `{repeat: N, do: [...]}`, `forever: [...]` and `seq: [...]` have. */
typedef struct {
    tw_steps steps;
    uint32_t times; /* 0: for ever */
} tw_model_loop;

/* Reads any of the three from the whole step, and sets the work of `step`. An endless loop counts
 * with one round. */
tw_model_loop tw_read_loop(tw_loader *loader, const tw_node *node, tw_model_step *step);

/* The node, or for a bare name the map {name: ...}. */
const tw_node *tw_as_named(tw_arena *arena, const tw_node *node);

/* Calls `read` with each item of a list of objects, as tw_as_named() gives it. */
void tw_read_objects(tw_loader *loader, const tw_node *node, size_t ecu,
                     void (*read)(tw_loader *, const tw_node *, size_t));

#endif
