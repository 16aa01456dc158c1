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
    /* Gives up the core until resume() is called with the caller's claim, which another core may
     * have done already. The caller keeps its ceiling, and becomes ready at that level. */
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
    tw_word *state;         /* state_words() words, zero at the start */
    const tw_claim *claims; /* those of the most urgent task first */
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

/* The rest describes a protocol to the tools, and is not linked on a chip. */

/* What a task does that finds the resource taken. */
typedef enum {
    TW_WAITS_NEVER,    /* the ceiling keeps that from happening */
    TW_WAITS_SPINNING, /* at its ceiling, and taking interrupts */
    TW_WAITS_SUSPENDED
} tw_lock_wait;

typedef enum { TW_QUEUE_BY_ARRIVAL, TW_QUEUE_BY_PRIORITY } tw_lock_queue;

/* The ceiling that a claim is given. */
typedef enum {
    TW_CEILING_OWN,     /* the task's own level */
    TW_CEILING_USERS,   /* the level of the resource's most urgent user on the core */
    TW_CEILING_BOOSTED, /* above all tasks; among its like, by the most urgent user anywhere */
    TW_CEILING_TOP      /* above those as well: no preemption */
} tw_ceiling_rule;

/* Whatever the rule, a task suspends only while it holds nothing else, and takes only spin locks
 * while it holds one for which it may have suspended, unless both nest freely. */
typedef enum {
    TW_NESTS_FREELY,
    TW_NESTS_WITH_FREE, /* not with another of its like */
    TW_NESTS_IN_GROUPS, /* resources of these rules that are ever nested share one lock */
    TW_NESTS_NEVER
} tw_lock_nesting;

/* How a protocol treats one kind of resource. The analysis relies on all of it. */
typedef struct tw_lock_rules {
    const tw_lock_ops *ops;
    tw_lock_wait wait;
    tw_lock_queue queue;
    tw_ceiling_rule ceiling;
    tw_lock_nesting nesting;
    /* TW_NESTS_IN_GROUPS: the rules of a claim whose task already holds the group. */
    const struct tw_lock_rules *inner;
    size_t (*state_words)(size_t claims); /* may be NULL */
    /* Each is charged once, without arguments, as its operation begins. May be NULL. */
    const tw_cost_point *lock_cost, *unlock_cost;
} tw_lock_rules;

typedef struct {
    const char *name;
    const char *summary;
    const tw_lock_rules *local;   /* for a resource whose users share a core */
    const tw_lock_rules *global;  /* for any other; NULL refuses those */
    const tw_lock_rules *lengthy; /* for one of `length: long`, wherever; may be NULL */
} tw_lock_protocol;

#endif
