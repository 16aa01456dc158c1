#include "sim/system/workload.h"

#include "kernels/common/workload.h"
#include "sim/cpu/spend.h"

typedef struct {
    uint64_t best;
    size_t step; /* its index in the task's body; nested steps count on from there */
} varied_work;

void tw_step_work(__attribute__((unused)) const tw_job *job, const tw_step *step)
{
    tw_cpu_spend(step->cycles, TW_DOING_WORK, NULL);
}

const void *tw_varied_work(tw_system *system, size_t task, const tw_model_step *source)
{
    const tw_model_task *owner = &system->model->tasks[task];
    size_t index = ((uintptr_t)source - (uintptr_t)owner->steps) / sizeof *source;
    varied_work *work = TW_NEW(system->arena, varied_work, 1);
    *work = (varied_work){source->best, index < owner->step_count
                                            ? index
                                            : owner->step_count + system->nested_steps++};
    return work;
}

void tw_step_varied_work(const tw_job *job, const tw_step *step)
{
    const tw_system *system = tw_running_core()->system;
    const varied_work *work = step->object;
    size_t task = job->routine->id;
    tw_choice length = {TW_CHOICE_WORK, task, tw_judge_job_number(system->judge, task), work->step};
    tw_cpu_spend(tw_choose(&system->choices, length, work->best, step->cycles), TW_DOING_WORK,
                 NULL);
}

tw_time tw_workload_jitter(const tw_routine *routine)
{
    const tw_system *system = tw_running_core()->system;
    tw_choice jitter = {.kind = TW_CHOICE_JITTER,
                        .task = routine->id,
                        .job = system->judge->tasks[routine->id].releases.count};
    return tw_choose(&system->choices, jitter, 0, system->model->tasks[routine->id].jitter);
}
