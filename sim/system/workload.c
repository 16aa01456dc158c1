#include "sim/system/workload.h"

#include "kernels/common/workload.h"
#include "sim/cpu/spend.h"

typedef struct {
    uint64_t best;
    size_t range;
    uint64_t job, turns; /* the last job that did this work, and how often it has */
} varied_work;

void tw_step_work(__attribute__((unused)) const tw_job *job, const tw_step *step)
{
    tw_cpu_spend(step->cycles, TW_DOING_WORK, NULL);
}

const void *tw_varied_work(tw_system *system, const tw_model_step *source)
{
    varied_work *work = TW_NEW(system->arena, varied_work, 1);
    *work = (varied_work){.best = source->best, .range = source->range};
    return work;
}

uint64_t tw_choose_work(const tw_job *job, const void *varied, uint64_t worst)
{
    const tw_system *system = tw_running_core()->system;
    varied_work *work = (varied_work *)varied; /* constant to the kernels only */
    size_t task = job->routine->id;
    uint64_t number = tw_judge_job_number(system->judge, task);
    work->turns = work->job == number ? work->turns + 1 : 0;
    work->job = number;
    tw_choice length = {TW_CHOICE_WORK, task, number, work->range, work->turns};
    return tw_choose(&system->choices, length, work->best, worst);
}

void tw_step_varied_work(const tw_job *job, const tw_step *step)
{
    tw_cpu_spend(tw_choose_work(job, step->object, step->cycles), TW_DOING_WORK, NULL);
}

tw_time tw_workload_jitter(const tw_routine *routine)
{
    const tw_system *system = tw_running_core()->system;
    tw_choice jitter = {.kind = TW_CHOICE_JITTER,
                        .task = routine->id,
                        .job = system->judge->tasks[routine->id].releases.count};
    return tw_choose(&system->choices, jitter, 0, system->model->tasks[routine->id].jitter);
}
