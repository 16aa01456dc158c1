#include "sim/analysis/workload.h"

void tw_add_to_job(tw_workload *work, size_t task, uint64_t every, uint64_t cycles)
{
    tw_task_work *job = &work->tasks[task];
    size_t part = 0;
    while (part < job->part_count && job->parts[part].every != every)
        part++;
    if (part == job->part_count)
        TW_APPEND(work->arena, job->parts, job->part_count)->every = every;
    job->parts[part].cycles = tw_add(job->parts[part].cycles, cycles);
}

void tw_add_to_step(tw_workload *work, size_t task, size_t step, uint64_t cycles)
{
    uint64_t *steps = work->tasks[task].steps;
    steps[step] = tw_add(steps[step], cycles);
    tw_add_to_job(work, task, work->model->tasks[task].steps[step].every, cycles);
}

void tw_add_interrupt(tw_workload *work, size_t core, tw_load load)
{
    tw_core_work *on = &work->cores[core];
    if (load.cost == 0)
        return;
    for (size_t i = 0; i < on->interrupt_count; i++) {
        tw_load *alike = &on->interrupts[i];
        if (alike->period == load.period && alike->jitter == load.jitter) {
            alike->cost = tw_add(alike->cost, load.cost);
            return;
        }
    }
    *TW_APPEND(work->arena, on->interrupts, on->interrupt_count) = load;
}

static void add_body(tw_workload *work, size_t index)
{
    const tw_model_task *task = &work->model->tasks[index];
    work->tasks[index].steps = TW_NEW(work->arena, uint64_t, task->step_count);
    work->tasks[index].jitter = task->jitter;
    tw_add_to_job(work, index, 1, 0);
    for (size_t step = 0; step < task->step_count; step++)
        tw_add_to_step(work, index, step, task->steps[step].worst);
}

tw_workload tw_workload_make(tw_arena *arena, const tw_plan *plan, size_t ecu)
{
    const tw_model *model = plan->model;
    tw_workload work = {.arena = arena, .plan = plan, .model = model, .ecu = ecu};
    work.tasks = TW_NEW(arena, tw_task_work, model->task_count);
    work.cores = TW_NEW(arena, tw_core_work, model->core_count);
    for (size_t task = 0; task < model->task_count; task++)
        if (model->tasks[task].ecu == ecu)
            add_body(&work, task);
    return work;
}

uint64_t tw_job_cycles(const tw_task_work *task)
{
    uint64_t cycles = 0;
    for (size_t i = 0; i < task->part_count; i++)
        cycles = tw_add(cycles, task->parts[i].cycles);
    return cycles;
}

uint64_t tw_section_cycles(const tw_workload *work, const tw_claim_plan *claim)
{
    uint64_t cycles = 0;
    for (size_t step = claim->first_step; step <= claim->last_step; step++)
        cycles = tw_add(cycles, work->tasks[claim->task].steps[step]);
    return cycles;
}

uint64_t tw_with_interrupts(const tw_workload *work, size_t core, uint64_t cycles)
{
    const tw_core_work *on = &work->cores[core];
    if (on->interrupt_count == 0)
        return cycles;
    /* Interrupts can have piled up behind a mask, and one can come just as the work ends. */
    uint64_t span = tw_add(tw_add(cycles, on->masked), 1);
    span = tw_busy_window(span, on->interrupts, on->interrupt_count);
    return span == TW_NEVER ? TW_NEVER : span - 1;
}

uint64_t tw_known_response(tw_workload *work, size_t task)
{
    work->uses_responses = true;
    return work->plan->tasks[task].response;
}
