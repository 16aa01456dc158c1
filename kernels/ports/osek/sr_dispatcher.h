/* A synchronous-reactive model on any OSEK kernel, with one alarm. That activates the dispatcher,
 * which releases the tasks from a table and runs the protocols' activation code for them. */
#ifndef SR_DISPATCHER_H
#define SR_DISPATCHER_H

#include "board.h"
#include "sr_config.h"

#include <tickwise/buffer.h>

/* Stands for code that is still to be written. It takes time only when Tickwise runs it. */
#ifdef TICKWISE
#define SR_WORK_NS(ns) tw_work_ns(ns)
#else
#define SR_WORK_NS(ns) ((void)0)
#endif

typedef enum {
    SR_LOST_ACTIVATION, /* a task was due with all its activations taken, and skips that job */
    SR_PORT_MISUSED,    /* a job did not use each of its ports exactly once */
    SR_PROTOCOL_FAULT   /* a protocol ran out of buffers */
} sr_fault_kind;

/* The application defines this. After any fault, reads may differ from the model's. */
void sr_fault(sr_fault_kind kind);

/* A port with `every` N belongs to its task's jobs 1, 1 + N, 1 + 2N and so on. */
typedef struct {
    const tw_channel *channel;
    sr_job_count every;
    sr_task_id task;
    tw_word reader; /* TW_NOBODY for an output */
} sr_port;

typedef struct {
    sr_job_count cycle;    /* jobs are counted modulo this, which each `every` divides */
    sr_port_id first_port; /* the others follow it */
} sr_task;

typedef struct {
    const tw_channel *channel;
    const void *initial; /* NULL: zeros */
} sr_signal;

/* In sr_tables.c. Each row of the table lists the tasks of one instant, and ends with
 * SR_TASK_COUNT. The ports end with one of that task, and the signals with one without a channel.
 */
extern const sr_task_id sr_table[SR_TABLE_SIZE];
extern const sr_task sr_tasks[SR_TASK_COUNT];
extern const sr_port sr_ports[SR_PORT_COUNT + 1];
extern const sr_signal sr_signals[];
StatusType sr_activate(sr_task_id task);

/* In the task. TerminateTask must follow sr_run_job at once. */
void sr_run_job(sr_task_id task, void (*step)(void));
bool sr_is_due(sr_task_id task, sr_job_count every);
void sr_read(sr_port_id port, void *value);
void sr_write(sr_port_id port, const void *value);

#endif
