#include "sim/plan/prompt.h"

static size_t group_of(size_t *groups, size_t task)
{
    for (; groups[task] != task; task = groups[task])
        groups[task] = groups[groups[task]];
    return task;
}

bool *tw_prompt_tasks(tw_arena *arena, const tw_model *model)
{
    size_t *groups = TW_NEW(arena, size_t, model->task_count);
    for (size_t task = 0; task < model->task_count; task++)
        groups[task] = task;
    for (const tw_model_signal *signal = model->signals;
         signal < model->signals + model->signal_count; signal++)
        for (size_t i = 0; i < signal->near_count; i++)
            groups[group_of(groups, signal->readers[i].task)] = group_of(groups, signal->writer);

    bool *prompt = TW_NEW(arena, bool, model->task_count);
    for (size_t task = 0; task < model->task_count; task++) {
        size_t group = group_of(groups, task), server = model->tasks[task].server;
        prompt[group] |= server == TW_NONE || server != model->tasks[group].server;
    }
    for (size_t task = 0; task < model->task_count; task++)
        prompt[task] = prompt[group_of(groups, task)];
    return prompt;
}
