#include "sim/plan/levels.h"

#include <stdlib.h>

typedef struct {
    int64_t priority;
    size_t index;
    int64_t server_priority; /* this goes first */
} ranked;

static int most_urgent_first(const void *left, const void *right)
{
    const ranked *a = left, *b = right;
    if (a->server_priority != b->server_priority)
        return a->server_priority > b->server_priority ? -1 : 1;
    if (a->priority != b->priority)
        return a->priority > b->priority ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* Under EDF, a job can preempt only those that were ready earlier and are due later. */
static ranked rank_of(const tw_model *model, size_t index)
{
    const tw_model_task *task = &model->tasks[index];
    ranked rank = {.priority = task->priority, .index = index};
    if (tw_task_policy(model, index) == TW_POLICY_EDF)
        rank.priority = (int64_t)task->jitter - (int64_t)tw_min(task->deadline, INT64_MAX);
    if (task->server != TW_NONE)
        rank.server_priority = model->servers[task->server].priority;
    return rank;
}

static size_t *tasks_by_priority(tw_arena *arena, const tw_model *model)
{
    ranked *ranks = TW_NEW(arena, ranked, model->task_count);
    for (size_t i = 0; i < model->task_count; i++)
        ranks[i] = rank_of(model, i);
    qsort(ranks, model->task_count, sizeof *ranks, most_urgent_first);
    size_t *order = TW_NEW(arena, size_t, model->task_count);
    for (size_t i = 0; i < model->task_count; i++)
        order[i] = ranks[i].index;
    return order;
}

static void number_levels(tw_plan *plan, tw_core_plan *core)
{
    ranked below = {0};
    for (size_t i = core->task_count; i-- > 0;) {
        ranked task = rank_of(plan->model, core->tasks[i]);
        if (core->task_levels == 0 || task.priority != below.priority ||
            task.server_priority != below.server_priority)
            core->task_levels++;
        plan->task_plans[core->tasks[i]].level = core->task_levels - 1;
        below = task;
    }
    core->levels = core->task_levels;
}

const size_t *tw_plan_levels(tw_arena *arena, tw_plan *plan)
{
    const tw_model *model = plan->model;
    const size_t *order = tasks_by_priority(arena, model);
    plan->task_plans = TW_NEW(arena, tw_task_plan, model->task_count);
    plan->cores = TW_NEW(arena, tw_core_plan, model->core_count);
    for (size_t i = 0; i < model->task_count; i++) {
        tw_core_plan *core = &plan->cores[tw_task_core(model, order[i])];
        *TW_APPEND(arena, core->tasks, core->task_count) = order[i];
    }
    for (size_t i = 0; i < model->core_count; i++)
        number_levels(plan, &plan->cores[i]);
    return order;
}

static size_t core_of(const tw_plan *plan, const tw_claim_plan *claim)
{
    return tw_task_core(plan->model, claim->task);
}

static const tw_claim_plan *most_urgent_claim(const tw_plan *plan, const tw_claim_plan *claim)
{
    return &plan->claims[plan->locks[claim->lock].first_claim];
}

static tw_word users_level(const tw_plan *plan, const tw_claim_plan *claim)
{
    const tw_claim_plan *user = most_urgent_claim(plan, claim);
    while (core_of(plan, user) != core_of(plan, claim))
        user++;
    tw_word level = plan->task_plans[user->task].level;
    const tw_model_resource *resource = &plan->model->resources[plan->locks[claim->lock].resource];
    if (!resource->has_ceiling ||
        tw_task_core(plan->model, resource->ceiling_task) != core_of(plan, claim))
        return level;
    return (tw_word)tw_max(level, plan->task_plans[resource->ceiling_task].level);
}

static void boost(tw_arena *arena, tw_plan *plan)
{
    ranked *ranks = TW_NEW(arena, ranked, plan->claim_count);
    size_t count = 0;
    for (size_t i = 0; i < plan->claim_count; i++) {
        size_t user = most_urgent_claim(plan, &plan->claims[i])->task;
        if (plan->claims[i].rules->ceiling == TW_CEILING_BOOSTED)
            ranks[count++] = (ranked){.priority = plan->model->tasks[user].priority, .index = i};
    }
    qsort(ranks, count, sizeof *ranks, most_urgent_first);

    int64_t *highest = TW_NEW(arena, int64_t, plan->model->core_count);
    for (size_t i = count; i-- > 0;) {
        tw_claim_plan *claim = &plan->claims[ranks[i].index];
        size_t number = core_of(plan, claim);
        tw_core_plan *core = &plan->cores[number];
        if (core->levels == core->task_levels || ranks[i].priority != highest[number])
            core->levels++;
        highest[number] = ranks[i].priority;
        claim->ceiling = core->levels - 1;
    }
}

void tw_plan_ceilings(tw_arena *arena, tw_plan *plan)
{
    boost(arena, plan);
    bool *has_top = TW_NEW(arena, bool, plan->model->core_count);
    for (size_t i = 0; i < plan->claim_count; i++) {
        tw_claim_plan *claim = &plan->claims[i];
        size_t core = core_of(plan, claim);
        if (claim->rules->ceiling == TW_CEILING_OWN) {
            claim->ceiling = plan->task_plans[claim->task].level;
        } else if (claim->rules->ceiling == TW_CEILING_USERS ||
                   claim->rules->ceiling == TW_CEILING_LENT) {
            claim->ceiling = users_level(plan, claim);
        } else if (claim->rules->ceiling == TW_CEILING_TOP) {
            claim->ceiling = plan->cores[core].levels;
            has_top[core] = true;
        }
    }
    for (size_t core = 0; core < plan->model->core_count; core++)
        plan->cores[core].levels += has_top[core];
}
