/* The steps that the CT kernel adds to scripted bodies. They are ordinary task code. */
#ifndef KERNELS_CT_SCRIPT_H
#define KERNELS_CT_SCRIPT_H

#include "kernels/common/block.h"
#include "kernels/ct/tables.h"

/* A step's end of a channel. Messages are numbered from 1 on each channel, and one of more than
 * four bytes repeats its number. */
typedef struct {
    const tw_ct_channel *channel;
    uint8_t *message;
    uint32_t *numbered; /* the channel's last number */
} tw_ct_port;

/* Each process is tw_ct_run_block, with a tw_block. */
typedef struct {
    const tw_ct_process *processes;
    size_t count;
    tw_word first_process; /* the number by which monitors know the first */
} tw_ct_branches;

void tw_ct_run_block(void *block);

/* Holds if the counter is from `low` to `high`, or with `negated` if it is not. */
typedef struct {
    const int32_t *counter;
    int32_t low, high;
    bool negated;
    bool *holds; /* the `when` of its guard */
} tw_ct_condition;

/* What belongs to a guard that is not a nested one. */
typedef struct {
    tw_block body;
    const tw_ct_port *output; /* of a guard that sends, else NULL */
    bool *composed;           /* its message is numbered, and has not been sent */
} tw_ct_outcome;

typedef struct {
    tw_ct_alternative alternative;
    size_t next_mode;
} tw_ct_choice_state;

typedef struct {
    tw_ct_choice_state *state;
    const tw_ct_guard *guards;
    const tw_ct_outcome *outcomes;
    const tw_ct_condition *conditions;
    const tw_ct_mode *modes; /* one for each selection, going round */
    size_t guard_count, outcome_count, condition_count, mode_count;
    tw_word id;
} tw_ct_choice;

typedef struct {
    tw_time due;
    bool running;
} tw_ct_pace;

/* Beside each is what its `object` points to. */
void tw_ct_step_send(const tw_job *job, const tw_step *step);      /* tw_ct_port */
void tw_ct_step_receive(const tw_job *job, const tw_step *step);   /* tw_ct_port */
void tw_ct_step_sync(const tw_job *job, const tw_step *step);      /* tw_ct_barrier */
void tw_ct_step_par(const tw_job *job, const tw_step *step);       /* tw_ct_branches */
void tw_ct_step_pripar(const tw_job *job, const tw_step *step);    /* tw_ct_branches */
void tw_ct_step_alt(const tw_job *job, const tw_step *step);       /* tw_ct_choice */
void tw_ct_step_atomic(const tw_job *job, const tw_step *step);    /* tw_block */
void tw_ct_step_increment(const tw_job *job, const tw_step *step); /* int32_t, which changes */
void tw_ct_step_decrement(const tw_job *job, const tw_step *step); /* likewise */
void tw_ct_step_pace(const tw_job *job, const tw_step *step);      /* tw_ct_pace, which changes */
void tw_ct_step_sleep(const tw_job *job, const tw_step *step);
void tw_ct_step_yield(const tw_job *job, const tw_step *step);

/* tw_step_read() and tw_step_write() as atomic sections, like any other communication. */
void tw_ct_step_read(const tw_job *job, const tw_step *step);
void tw_ct_step_write(const tw_job *job, const tw_step *step);

#endif
