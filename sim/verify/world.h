/* One writer and its readers round a protocol, and all that they may do next. The writer is end 0.
 * Each end has two threads: the kernel, which releases its jobs, and the task, which runs them. */
#ifndef SIM_VERIFY_WORLD_H
#define SIM_VERIFY_WORLD_H

#include "sim/verify/stepper.h"
#include "sim/verify/verify.h"

enum { TW_MOST_ENDS = 1 + TW_VERIFY_MOST_READERS };

/* Sporadic tasks are released at any moment that their response times allow. Periodic ones start
 * together, and end within their periods. */
typedef struct {
    tw_signal_plan signal;
    size_t cores[TW_MOST_ENDS];
    uint64_t writes;
} tw_setup;

typedef enum {
    TW_STAGE_IDLE,
    TW_STAGE_START,
    TW_STAGE_BEGIN,
    TW_STAGE_FIRST_PART,
    TW_STAGE_SECOND_PART,
    TW_STAGE_END,
    TW_STAGE_FINISH,
    TW_STAGE_TERMINATED,
    TW_STAGES
} tw_stage;

/* States are compared as bytes: there is no padding, and what no longer matters is zero. */
typedef struct {
    uint32_t activation, task; /* pauses */
    uint8_t stage, slot, parts[TW_SLOT_PARTS];
    uint8_t live;
    uint8_t released; /* not counted for a sporadic reader, which may have any number of jobs */
    /* For each live job of a reader: the writer's releases before its own. They differ if the two
     * activations overlapped, and either count is then right. */
    uint8_t fewest[TW_VERIFY_MOST_INSTANCES], most[TW_VERIFY_MOST_INSTANCES];
} tw_end;

typedef struct {
    uint32_t memory;
    uint32_t guard; /* the end that holds the protocol's lock, plus one */
    tw_end ends[TW_MOST_ENDS];
} tw_state;

typedef struct {
    tw_arena *arena;
    const tw_setup *setup;
    tw_stepper *stepper;
    size_t ends;
    uint32_t calls[TW_MOST_ENDS][TW_OPERATIONS]; /* TW_NO_PAUSE for those that are missing */
} tw_world;

typedef struct {
    size_t end;
    bool kernel;
} tw_thread;

/* What a move did. */
typedef struct {
    tw_operation operation; /* and `outcome` is its step's; or TW_OP_NONE */
    tw_step_outcome outcome;
    tw_violation_kind kind;
    const char *violation; /* or NULL */
} tw_move;

void tw_world_create(tw_world *world, tw_arena *arena, const tw_setup *setup, tw_sharing *sharing);

/* Runs init(). */
tw_move tw_world_start(const tw_world *world, tw_state *state);

/* False if the thread cannot move; the state is then of no use. */
bool tw_world_move(const tw_world *world, tw_state *state, tw_thread thread, tw_move *move);

#endif
