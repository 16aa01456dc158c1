#include "sim/model/releases.h"

tw_release_walk tw_release_walk_start(const tw_model *model, const tw_choices *choices, size_t task)
{
    const tw_model_task *released = &model->tasks[task];
    bool never = released->release == TW_LISTED && released->arrival_count == 0;
    return (tw_release_walk){.next = never ? TW_NEVER : released->offset,
                             .period = tw_task_is_periodic(released) ? released->period : 0,
                             .task = task,
                             .model = model,
                             .choices = choices};
}

uint64_t tw_release_walk_irregular(const tw_release_walk *walk)
{
    const tw_model_task *task = &walk->model->tasks[walk->task];
    if (task->release == TW_LISTED)
        return walk->count < task->arrival_count ? task->arrivals[walk->count] : TW_NEVER;
    if (task->period == TW_NEVER)
        return TW_NEVER;
    tw_choice gap = {.kind = TW_CHOICE_GAP, .task = walk->task, .job = walk->count};
    return tw_add(walk->next, tw_choose(walk->choices, gap, task->period, tw_longest_gap(task)));
}

void tw_release_walk_past(tw_release_walk *walk, uint64_t instant)
{
    if (walk->period && walk->next + walk->period <= instant) {
        uint64_t skipped = (instant - walk->next) / walk->period;
        walk->count += skipped;
        walk->next += skipped * walk->period;
    }
    while (walk->next <= instant)
        tw_release_walk_step(walk);
}

void tw_release_walk_to(tw_release_walk *walk, uint64_t job)
{
    if (walk->period && walk->count + 1 < job) {
        walk->next = tw_add(walk->next, tw_multiply(job - 1 - walk->count, walk->period));
        walk->count = job - 1;
    }
    while (walk->count + 1 < job && walk->next != TW_NEVER)
        tw_release_walk_step(walk);
}
