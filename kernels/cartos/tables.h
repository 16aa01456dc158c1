/* What the caRTOS kernel boots from. The tables are constant, and the state starts as zero. */
#ifndef KERNELS_CARTOS_TABLES_H
#define KERNELS_CARTOS_TABLES_H

#include "kernels/common/releases.h"

#include <tickwise/cartos/services.h>

/* The idle task's id. Routine i is the task with id i + 1. */
enum { TW_CARTOS_IDLE };

typedef enum {
    TW_CARTOS_SUSPENDED,
    TW_CARTOS_READY,
    TW_CARTOS_WAITING,
    TW_CARTOS_RUNNING
} tw_cartos_task_state;

typedef struct {
    tw_cartos_task_state state;
    tw_word jobs;   /* released, and not terminated */
    bool started;   /* its stack holds a job */
    bool resumable; /* it waits in WaitTask(), and not for a semaphore */
} tw_cartos_tcb;

typedef struct tw_cartos_config tw_cartos_config;

typedef struct {
    const tw_cartos_config *config;
    tw_releases releases;
    tw_word current;
    tw_cartos_token last_token;
    bool scheduling;
} tw_cartos;

struct tw_cartos_config {
    tw_cartos *state;
    tw_release_config releases; /* whose tick is the time slice */
    tw_cartos_tcb *tcbs;        /* by id */
    tw_context *const *contexts;
    /* For each routine: how many of its last steps are run even if the task terminates early. */
    const size_t *closing_steps;
    const tw_cartos_semaphore *const *semaphores; /* with those of the queues */
    size_t semaphore_count;
};

void tw_cartos_boot(void *config);

/* The `ready` of the releases. */
void tw_cartos_release(void *kernel, tw_word routine);

#endif
