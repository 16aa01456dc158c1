/* Cost points: the places in real code at which the virtual CPU spends cycles from a table. */
#ifndef TICKWISE_COST_H
#define TICKWISE_COST_H

enum { TW_COST_ARGUMENTS = 3 };

/* What the time is spent on. Charts stack overhead by this. */
typedef enum {
    TW_COST_DISPATCHER, /* timers, releases and activation */
    TW_COST_SWITCH,     /* interrupts, scheduling and context switches */
    TW_COST_WRITER,
    TW_COST_READER,
    TW_COST_HOOK,
    TW_COST_LOCK,
    TW_COST_SERVICE, /* any other call to a kernel */
    TW_COST_KINDS
} tw_cost_kind;

/* A table gives a base for the key, and a coefficient for each argument that is named here.
 * Define a point as a constant with static storage: the simulator knows it by its address. */
typedef struct {
    const char *key;
    tw_cost_kind kind;
    const char *arguments[TW_COST_ARGUMENTS];
} tw_cost_point;

#endif
