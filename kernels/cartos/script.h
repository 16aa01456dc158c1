/* The steps that the caRTOS kernel adds to scripted bodies. They are ordinary task code. */
#ifndef KERNELS_CARTOS_SCRIPT_H
#define KERNELS_CARTOS_SCRIPT_H

#include "kernels/cartos/tables.h"
#include "kernels/common/block.h"

/* Where a script keeps a token, from job to job. */
typedef struct {
    tw_time since;
    size_t amount;
    tw_cartos_token token; /* it stays when it is stale, so that its use is an error */
    bool pending;
} tw_cartos_ticket;

/* A call on a semaphore or a queue. */
typedef struct {
    const tw_cartos_semaphore *semaphore; /* of a queue, the one that the call asks */
    const tw_cartos_queue *queue;         /* or NULL */
    tw_cartos_ticket *ticket;             /* NULL if the call has no token */
    size_t amount;
    uint8_t *bytes;
    uint8_t *numbered; /* the queue's last number; NULL unless the bytes count on from it */
} tw_cartos_call;

typedef struct {
    const tw_cartos_call *call;
    tw_block ready;
    tw_block otherwise; /* once the token is as old as the step's `cycles` */
} tw_cartos_poll;

/* The `object` is a tw_cartos_call. */
void tw_cartos_step_take(const tw_job *job, const tw_step *step);
void tw_cartos_step_signal(const tw_job *job, const tw_step *step);
void tw_cartos_step_start(const tw_job *job, const tw_step *step);
void tw_cartos_step_finish(const tw_job *job, const tw_step *step);
void tw_cartos_step_abort(const tw_job *job, const tw_step *step);

/* It is a tw_cartos_poll. */
void tw_cartos_step_continue(const tw_job *job, const tw_step *step);

/* It is a tw_word: the task's id. */
void tw_cartos_step_activate(const tw_job *job, const tw_step *step);
void tw_cartos_step_resume(const tw_job *job, const tw_step *step);

void tw_cartos_step_wait_task(const tw_job *job, const tw_step *step);
void tw_cartos_step_terminate(const tw_job *job, const tw_step *step);

/* The lock that a buffer protocol wants round a copy. */
void tw_cartos_step_mask(const tw_job *job, const tw_step *step);
void tw_cartos_step_unmask(const tw_job *job, const tw_step *step);

#endif
