/* What the tasks of one ECU ask of its cores, in cycles. It starts as the bodies' own times; a
 * kernel's analysis adds what the kernel and the protocols cost. */
#ifndef SIM_ANALYSIS_WORKLOAD_H
#define SIM_ANALYSIS_WORKLOAD_H

#include "sim/analysis/busy.h"
#include "sim/plan/plan.h"

/* What the jobs 1, 1 + every, 1 + 2 * every... of a task have to do. */
typedef struct {
    uint64_t every, cycles;
} tw_job_part;

typedef struct {
    uint64_t *steps;
    tw_job_part *parts; /* all of a job, steps included; the first is in every job */
    size_t part_count;
    uint64_t jitter;    /* from a release until the job is ready */
    uint64_t masked;    /* the longest that it keeps interrupts out */
    uint64_t spinning;  /* how much of a job is a busy wait for other cores */
    uint64_t suspended; /* how long a job waits for locks without its core */
    uint64_t suspensions;
} tw_task_work;

typedef struct {
    tw_load *interrupts; /* what runs above every task and every ceiling */
    size_t interrupt_count;
    uint64_t masked;     /* the longest of its tasks' */
    uint64_t reordering; /* how much later than another a job can be released, and yet go first */
    uint64_t wakeup;     /* from the grant of a lock until its heir runs, on a core that is free */
    bool has_costs;
} tw_core_work;

typedef struct {
    tw_arena *arena;
    const tw_plan *plan;
    const tw_model *model;
    size_t ecu;
    tw_task_work *tasks; /* indexed as in the model; those of other ECUs are empty */
    tw_core_work *cores; /* as tw_task_core() numbers them */
    bool uses_responses; /* some of it rests on tw_known_response(), and may grow with it */
} tw_workload;

tw_workload tw_workload_make(tw_arena *arena, const tw_plan *plan, size_t ecu);

void tw_add_to_job(tw_workload *work, size_t task, uint64_t every, uint64_t cycles);
void tw_add_to_step(tw_workload *work, size_t task, size_t step, uint64_t cycles);
void tw_add_interrupt(tw_workload *work, size_t core, tw_load load);

/* The longest job: the one that has every part. */
uint64_t tw_job_cycles(const tw_task_work *task);

/* A critical section, with its lock and unlock steps. */
uint64_t tw_section_cycles(const tw_workload *work, const tw_claim_plan *claim);

/* The time that `cycles` of work take on a core when nothing but interrupts comes between. */
uint64_t tw_with_interrupts(const tw_workload *work, size_t core, uint64_t cycles);

/* The bound that the analysis has reached so far. Using it asks for another round. */
uint64_t tw_known_response(tw_workload *work, size_t task);

#endif
