/* Checks a buffer protocol's promise in every interleaving of its real code, within small bounds.
 */
#ifndef SIM_VERIFY_VERIFY_H
#define SIM_VERIFY_VERIFY_H

#include "sim/plan/plan.h"

enum {
    TW_VERIFY_MOST_READERS = 3,
    TW_VERIFY_MOST_WRITES = 30,
    TW_VERIFY_MOST_DELAY = 8,
    TW_VERIFY_MOST_INSTANCES = 3,
    TW_VERIFY_MOST_BUFFERS = 255,
    TW_VERIFY_MOST_STATE_WORDS = 4096,
    TW_VERIFY_MOST_STATES = 8000000 /* of one setup */
};

typedef struct {
    uint64_t cores, readers, writes;
    uint64_t delay, instances; /* with one reader; with more, neither is above 1 */
    uint64_t buffers;          /* 0: as many as the protocol computes */
} tw_verify_bounds;

typedef struct {
    const char *actor; /* "writer", "reader 1" */
    size_t core;
    const char *operation; /* NULL outside the protocol's code */
    const char *action;
} tw_verify_step;

typedef struct {
    tw_verify_bounds bounds; /* the greatest that the protocol's limits let it reach */
    uint64_t setups, states;
    bool probed;            /* accesses that bypass the port were seen too */
    const char *unfinished; /* why there is no verdict, or NULL */

    /* The shortest failure of the first setup that has one. */
    bool failed;
    tw_violation_kind kind;
    const char *setup, *detail;
    tw_verify_step *steps;
    size_t step_count;
} tw_verification;

/* What is checked: the protocol's promise, or consistency if it makes none. */
tw_promise tw_verified_promise(const tw_buffer_protocol *protocol);

tw_verification tw_verify(tw_arena *arena, const tw_buffer_protocol *protocol,
                          const tw_verify_bounds *bounds);

#endif
