#include "sim/plan/locks.h"

#include "sim/base/indices.h"
#include "sim/plan/levels.h"
#include "sim/plan/servers.h"

#include <assert.h>

/* What is known of a resource while the locks are made. */
typedef struct {
    const tw_lock_rules *rules;
    size_t user, stranger; /* a task that uses it and one on another core, or TW_NONE */
} usage;

typedef struct {
    tw_arena *arena;
    tw_plan *plan;
    const tw_model *model;
    const tw_catalog *catalog;
    tw_diagnostics *diagnostics;
    usage *usages;
    size_t *groups;          /* of resources that take one lock */
    tw_claim_plan *sections; /* claims whose `lock` is still a resource */
    size_t section_count;
} builder;

static size_t add_section(builder *build, size_t task, size_t step, size_t resource, size_t outer)
{
    usage *used = &build->usages[resource];
    if (used->user == TW_NONE)
        used->user = task;
    bool elsewhere = tw_task_core(build->model, task) != tw_task_core(build->model, used->user);
    if (elsewhere && used->stranger == TW_NONE)
        used->stranger = task;
    *TW_APPEND(build->arena, build->sections, build->section_count) = (tw_claim_plan){
        .lock = resource, .task = task, .first_step = step, .last_step = step, .outer = outer};
    return build->section_count - 1;
}

static void find_sections(builder *build, size_t index)
{
    const tw_model_task *task = &build->model->tasks[index];
    size_t open = TW_NONE;
    for (size_t i = 0; i < task->step_count; i++) {
        const tw_model_step *step = &task->steps[i];
        if (step->kind == TW_STEP_LOCK) {
            open = add_section(build, index, i, step->object, open);
        } else if (step->kind == TW_STEP_UNLOCK) {
            assert(open < build->section_count); /* the model's locks are balanced */
            build->sections[open].last_step = i;
            open = build->sections[open].outer;
        }
    }
}

static const tw_lock_rules *rules_for(const tw_lock_protocol *protocol,
                                      const tw_model_resource *resource, bool global)
{
    if (resource->is_long && protocol->lengthy)
        return protocol->lengthy;
    return global ? protocol->global : protocol->local;
}

static bool choose_rules(builder *build, size_t index)
{
    const tw_model_resource *resource = &build->model->resources[index];
    usage *used = &build->usages[index];
    bool global = used->stranger != TW_NONE;
    tw_protocol_name named = resource->protocol;
    if (!named.name)
        named = (tw_protocol_name){global ? "msrp" : "srp", resource->place};
    const tw_lock_protocol *protocol =
        tw_catalog_lock(build->catalog, named.name, named.place, build->diagnostics);
    if (!protocol)
        return false;
    build->plan->resources[index].protocol = protocol;
    used->rules = rules_for(protocol, resource, global);
    if (used->rules)
        return true;
    if (protocol->between_servers)
        return tw_error(build->diagnostics, named.place,
                        "%s is a protocol for a server; give it to each server that uses '%s', and "
                        "leave it out here",
                        protocol->name, resource->name);
    if (!global)
        return tw_error(
            build->diagnostics, named.place,
            "%s has no rules for '%s', whose users share a core; leave the protocol out",
            protocol->name, resource->name);
    const tw_model_task *user = &build->model->tasks[used->user];
    const tw_model_task *stranger = &build->model->tasks[used->stranger];
    return tw_error(build->diagnostics, named.place,
                    "%s works on one core only, but '%s' is used by '%s' on core %zu and by '%s' "
                    "on core %zu; leave the protocol out, or name one that works across cores",
                    protocol->name, resource->name, user->name, user->core, stranger->name,
                    stranger->core);
}

static bool form_a_group(const tw_lock_rules *outer, const tw_lock_rules *inner)
{
    return outer == inner && outer->nesting == TW_NESTS_IN_GROUPS;
}

/* NULL if the nesting is allowed. */
static const char *objection(const tw_lock_rules *outer, const tw_lock_rules *inner)
{
    bool outer_free = outer->nesting == TW_NESTS_FREELY;
    bool inner_free = inner->nesting == TW_NESTS_FREELY;
    if (outer->nesting == TW_NESTS_NEVER || inner->nesting == TW_NESTS_NEVER)
        return "such a global resource is never held together with another";
    if (outer->nesting == TW_NESTS_WITH_LIKE || inner->nesting == TW_NESTS_WITH_LIKE)
        return outer == inner ? NULL : "one of them nests only with others of its own protocol";
    if ((outer_free && inner_free) || form_a_group(outer, inner))
        return NULL;
    if (inner->wait == TW_WAITS_SUSPENDED)
        return "the task could suspend while it holds a resource";
    if (outer->wait == TW_WAITS_SUSPENDED)
        return inner->wait == TW_WAITS_SPINNING
                   ? NULL
                   : "a task that resumes may have preempted the holder of the inner one";
    return outer_free || inner_free ? NULL : "two cores could spin for each other's resource";
}

static bool refuse_nesting(builder *build, const tw_claim_plan *section, size_t outer,
                           const char *reason)
{
    const tw_model_task *task = &build->model->tasks[section->task];
    const tw_model_resource *named = build->model->resources;
    const tw_resource_plan *planned = build->plan->resources;
    return tw_error(build->diagnostics, task->steps[section->first_step].place,
                    "'%s' may not take '%s' (%s) inside '%s' (%s): %s; unlock '%s' first, or give "
                    "both a protocol that lets them nest",
                    task->name, named[section->lock].name, planned[section->lock].protocol->name,
                    named[outer].name, planned[outer].protocol->name, reason, named[outer].name);
}

static bool check_nesting(builder *build, const tw_claim_plan *section)
{
    const tw_lock_rules *inner = build->usages[section->lock].rules;
    for (size_t i = section->outer; i != TW_NONE; i = build->sections[i].outer) {
        size_t outer = build->sections[i].lock;
        const char *reason = objection(build->usages[outer].rules, inner);
        if (reason)
            return refuse_nesting(build, section, outer, reason);
        if (form_a_group(build->usages[outer].rules, inner))
            tw_groups_join(build->groups, outer, section->lock);
    }
    return true;
}

static void make_locks(builder *build)
{
    tw_plan *plan = build->plan;
    plan->locks = TW_NEW(build->arena, tw_lock_plan, build->model->resource_count);
    plan->lock_count = 0;
    for (size_t i = 0; i < build->model->resource_count; i++) {
        size_t first = tw_group_of(build->groups, i);
        plan->resources[i].lock = first == i ? plan->lock_count++ : plan->resources[first].lock;
        if (first == i)
            plan->locks[plan->resources[i].lock] =
                (tw_lock_plan){.rules = build->usages[i].rules, .resource = i};
    }
}

/* Gives each lock its run of the plan's claims, still empty. */
static void reserve_claims(builder *build)
{
    tw_plan *plan = build->plan;
    for (size_t i = 0; i < build->section_count; i++)
        plan->locks[plan->resources[build->sections[i].lock].lock].claim_count++;
    plan->claim_count = 0;
    for (size_t i = 0; i < plan->lock_count; i++) {
        tw_lock_plan *lock = &plan->locks[i];
        assert(lock->rules);
        if (lock->rules->state_words)
            lock->state_words = lock->rules->state_words(lock->claim_count);
        lock->first_claim = plan->claim_count;
        plan->claim_count += lock->claim_count;
        lock->claim_count = 0;
    }
    plan->claims = TW_NEW(build->arena, tw_claim_plan, plan->claim_count);
}

static bool holds_already(const tw_plan *plan, const tw_claim_plan *claim)
{
    for (size_t i = claim->outer; i != TW_NONE; i = plan->claims[i].outer)
        if (plan->claims[i].lock == claim->lock)
            return true;
    return false;
}

static void add_claim(builder *build, tw_claim_plan claim)
{
    tw_plan *plan = build->plan;
    size_t *claim_of_step = plan->task_plans[claim.task].claims;
    claim.lock = plan->resources[claim.lock].lock;
    if (claim.outer != TW_NONE)
        claim.outer = claim_of_step[build->sections[claim.outer].first_step];

    tw_lock_plan *lock = &plan->locks[claim.lock];
    claim.rules = lock->rules;
    if (lock->rules->inner && holds_already(plan, &claim))
        claim.rules = lock->rules->inner;
    size_t index = lock->first_claim + lock->claim_count++;
    plan->claims[index] = claim;
    claim_of_step[claim.first_step] = claim_of_step[claim.last_step] = index;
    lock->global |= tw_task_core(build->model, claim.task) !=
                    tw_task_core(build->model, plan->claims[lock->first_claim].task);
}

static void make_claims(builder *build)
{
    reserve_claims(build);
    for (size_t task = 0; task < build->model->task_count; task++) {
        size_t steps = build->model->tasks[task].step_count;
        build->plan->task_plans[task].claims = tw_no_indices(build->arena, steps);
    }
    for (size_t i = 0; i < build->section_count; i++)
        add_claim(build, build->sections[i]);
}

bool tw_plan_locks(tw_arena *arena, tw_plan *plan, const tw_catalog *catalog,
                   tw_diagnostics *diagnostics)
{
    builder build = {.arena = arena,
                     .plan = plan,
                     .model = plan->model,
                     .catalog = catalog,
                     .diagnostics = diagnostics};
    const size_t *by_priority = tw_plan_levels(arena, plan);
    plan->resources = TW_NEW(arena, tw_resource_plan, build.model->resource_count);
    build.groups = tw_groups_make(arena, build.model->resource_count);
    build.usages = TW_NEW(arena, usage, build.model->resource_count);
    for (size_t i = 0; i < build.model->resource_count; i++)
        build.usages[i] = (usage){.user = TW_NONE, .stranger = TW_NONE};
    for (size_t i = 0; i < build.model->task_count; i++)
        find_sections(&build, by_priority[i]);
    for (size_t i = 0; i < build.model->resource_count; i++)
        if (!choose_rules(&build, i))
            return false;
    for (size_t i = 0; i < build.section_count; i++)
        if (!check_nesting(&build, &build.sections[i]))
            return false;
    make_locks(&build);
    make_claims(&build);
    if (!tw_plan_servers(arena, plan, catalog, diagnostics))
        return false;
    tw_plan_ceilings(arena, plan);
    return true;
}

bool tw_task_can_suspend(const tw_plan *plan, size_t task)
{
    const size_t *claims = plan->task_plans[task].claims;
    for (size_t step = 0; step < plan->model->tasks[task].step_count; step++)
        if (claims[step] != TW_NONE && plan->claims[claims[step]].rules->wait == TW_WAITS_SUSPENDED)
            return true;
    return false;
}

const char *tw_lock_wait_name(tw_lock_wait wait)
{
    static const char *const names[] = {"never", "spin", "suspend"};
    return names[wait];
}
