/* Lock protocols: who gets a resource, and at what priority. A protocol works through the services
 * of whichever kernel runs the task. */
#ifndef TICKWISE_LOCK_H
#define TICKWISE_LOCK_H

#include <tickwise/port.h>

typedef struct tw_claim tw_claim;

/* An entry of a stack of ceilings. The kernel owns its contents. */
typedef struct tw_ceiling {
    struct tw_ceiling *below;
    tw_word saved;
} tw_ceiling;

/* What a kernel does for a protocol. All are called masked, by the task that has the claim.
 * Priorities are the kernel's levels: dense, from 0, and larger is more urgent. */
typedef struct {
    /* Keeps tasks at or below `level` from preempting the caller, until the matching pop. */
    void (*push_ceiling)(void *kernel, tw_ceiling *entry, tw_word level);
    void (*pop_ceiling)(void *kernel, tw_ceiling *entry);
    /* Gives up the core until resume() is called with the caller's claim. */
    void (*suspend)(void *kernel);
    /* Makes the task of a claim ready again, on whichever core it lives. */
    void (*resume)(void *kernel, const tw_claim *claim);
    /* Runs a more urgent task, if there is one now. */
    void (*reschedule)(void *kernel);
} tw_scheduler;

/* The part of a protocol that ships. Called masked; returns masked. */
typedef struct {
    void (*lock)(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel);
    void (*unlock)(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel);
} tw_lock_ops;

/* One resource at run time. */
typedef struct {
    tw_word *state; /* state_words() words, zero at the start */
    const tw_claim *claims;
    tw_word claim_count;
    tw_word id;
} tw_lock;

/* One critical section of one task. It is constant; only what `entry` points to changes. */
struct tw_claim {
    const tw_lock_ops *ops;
    const tw_lock *lock;
    tw_ceiling *entry;
    tw_word core;
    tw_word task;    /* its index in its own kernel */
    tw_word ceiling; /* the level to hold on the task's own scheduler */
};

/* Describes a protocol to the tools, and is not linked on a chip. */
typedef struct {
    const char *name;
    const char *summary;
    const tw_lock_ops *ops;
    bool across_cores;
    size_t (*state_words)(size_t claims); /* may be NULL */
} tw_lock_protocol;

#endif
