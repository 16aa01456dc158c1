/* A two-level kernel for one core, after van den Heuvel et al., "Extending a HSF-enabled
 * Open-Source Real-Time Operating System with Resource Sharing". Fixed priorities choose a server
 * that has budget left, and fixed priorities or deadlines choose one of its tasks. A flat system is
 * one server without a budget.
 *
 * The tables are constant, and the state that they point to starts as zero. */
#ifndef KERNELS_HSF_KERNEL_H
#define KERNELS_HSF_KERNEL_H

#include "kernels/common/bitmap.h"
#include "kernels/common/routine.h"
#include "kernels/hsf/relteq.h"

typedef struct tw_hsf_task tw_hsf_task;

/* What a server does with its budget when it has nothing to run. */
typedef enum {
    TW_HSF_IDLING,     /* spends it */
    TW_HSF_DEFERRABLE, /* keeps it until the period ends */
    TW_HSF_POLLING     /* gives it up */
} tw_hsf_server_kind;

typedef struct {
    tw_bitmap ready;             /* under fixed priorities: levels, from the server's lowest */
    const tw_hsf_task *earliest; /* under EDF: a list of the ready tasks */
    tw_ceiling *ceilings;        /* the highest is the subsystem ceiling */

    tw_relteq releases; /* stands still while the server is not active */
    tw_relteq budget;   /* virtual events: its time is what the server has spent */
    tw_relteq_event replenishment, wake_up, depletion, switched_out;

    tw_word periods;            /* counts replenishments, and may wrap */
    const tw_hsf_task *stalled; /* it sleeps until the next one, and the server with it */
    bool asleep;                /* deferrable, and without work */
    bool eligible;
} tw_hsf_server_state;

typedef struct {
    tw_hsf_server_state *state;
    tw_server shared;       /* what lock protocols see; its id is TW_NOBODY in a flat system */
    const tw_lock_ops *ops; /* of its protocol between servers; may be NULL */
    tw_time period;         /* 0 in a flat system */
    tw_hsf_server_kind kind;

    /* Its tasks have consecutive levels. `by_level` is NULL under EDF. */
    const tw_hsf_task *const *by_level;
    size_t *ready_words; /* TW_BITMAP_WORDS(its tasks) */
    tw_word lowest_level;
} tw_hsf_server;

typedef struct {
    const tw_hsf_task *next; /* among the ready under EDF, or among those that wait with it */
    tw_word jobs;            /* that have been made ready, and have not ended */
    tw_word oldest;          /* in `deadlines` */
    bool started, waiting;
} tw_hsf_task_state;

struct tw_hsf_task {
    tw_hsf_task_state *state;
    const tw_routine *routine;
    tw_context *context;
    const tw_hsf_server *server;
    tw_word level; /* unique under fixed priorities; under EDF, its preemption level */

    /* Whether its releases are in the system's queue, and so are served whichever server is active.
     * Buffer protocols need that of all tasks that signals join to another server. */
    bool prompt;

    /* Under EDF, unless it has no deadline: a ring with room for each of its activations. */
    tw_time *deadlines;
    tw_time deadline;
};

typedef struct {
    const tw_hsf_task *waiters; /* the most urgent first */
    tw_word count;
} tw_hsf_semaphore_state;

typedef struct {
    tw_hsf_semaphore_state *state;
    tw_word initial;
    tw_word id;
} tw_hsf_semaphore;

typedef struct {
    const struct tw_hsf_config *config;
    const tw_hsf_task *running;  /* or NULL */
    const tw_hsf_server *active; /* or NULL */
    tw_bitmap eligible;          /* the servers that want the core and may have it */
    tw_ceiling *ceilings;        /* among servers: the highest is the system ceiling */

    tw_relteq events;    /* replenishments, wake-ups and prompt releases */
    tw_relteq stopwatch; /* how long each server has not been active */
    tw_relteq_event *fresh_events, *free_events;
    tw_time now;     /* of these queues, and of the active server's releases */
    tw_time charged; /* the active server has paid up to here */
    tw_time next_tick;
    bool interrupted; /* since `now` */
    bool busy;        /* in the scheduler, so that an interrupt must not enter it */
} tw_hsf;

typedef struct tw_hsf_config {
    tw_hsf *state;
    const tw_routine *routines;   /* routine i is released by device i, unless it has a period */
    const tw_hsf_task *tasks;     /* one for each routine */
    const tw_hsf_server *servers; /* the least urgent first */
    const tw_hsf_semaphore *semaphores;
    tw_word task_count, server_count, semaphore_count;
    tw_time tick;                  /* 0: the timer fires only when something is due */
    const tw_scheduler *scheduler; /* tw_hsf_scheduler; NULL saves its code if nothing locks */

    tw_relteq_event *events; /* tw_routine_timers() for each routine */
    tw_word *batch;          /* `task_count` of them */
    size_t *eligible_words;  /* TW_BITMAP_WORDS(server_count) */
} tw_hsf_config;

/* Starts the core. The argument is its tw_hsf_config. */
void tw_hsf_boot(void *argument);

extern const tw_scheduler tw_hsf_scheduler;

/* Steps whose `object` is a tw_hsf_semaphore. A task must hold no resource as it waits. */
void tw_hsf_step_wait(const tw_job *job, const tw_step *step);
void tw_hsf_step_signal(const tw_job *job, const tw_step *step);

extern const tw_cost_point tw_cost_hsf_interrupt, tw_cost_hsf_schedule, tw_cost_hsf_switch_task,
    tw_cost_hsf_switch_server, tw_cost_hsf_ready, tw_cost_hsf_terminate, tw_cost_hsf_replenish,
    tw_cost_hsf_deplete, tw_cost_hsf_wait, tw_cost_hsf_signal, tw_cost_hsf_instant,
    tw_cost_hsf_expire, tw_cost_hsf_arm, tw_cost_hsf_idle;

#endif
