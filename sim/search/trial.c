#include "sim/search/trial.h"

#include "sim/base/pool.h"
#include "sim/base/text.h"
#include "sim/model/clock.h"
#include "sim/system/run.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    tw_arena *arena;
    const tw_plan *plan;
    const tw_model *const *variants;
    const tw_outcome **outcomes;
    size_t taken;
} batch;

static size_t outcome_size(const tw_model *model)
{
    return sizeof(tw_outcome) + tw_margin_count(model) * sizeof(tw_margin);
}

static tw_failure failure_of(tw_failure_kind kind, tw_violation_row row)
{
    tw_failure failure = {kind, row.kind, row.task, row.job, .time_ns = row.time_ns};
    snprintf(failure.detail, sizeof failure.detail, "%s", row.detail);
    return failure;
}

static tw_failure trouble(tw_failure_kind kind, uint64_t time_ns, const char *detail)
{
    return failure_of(kind,
                      (tw_violation_row){.task = TW_NONE, .time_ns = time_ns, .detail = detail});
}

/* Once a run has failed as it is meant to, much else may follow from that, as missed deadlines do
 * from a deadlock. An error of the kernel's is no such consequence. */
static const tw_violation_row *first_unexpected(const tw_model *model, const tw_result *result)
{
    uint64_t excused_from = TW_NEVER;
    for (size_t kind = 0; kind < TW_VIOLATION_KINDS; kind++)
        if (result->violations[kind] && model->expects[kind])
            excused_from = tw_min(excused_from, result->earliest[kind].time_ns);
    const tw_violation_row *first = NULL;
    for (size_t kind = 0; kind < TW_VIOLATION_KINDS; kind++) {
        const tw_violation_row *row = &result->earliest[kind];
        bool excused = row->time_ns >= excused_from && kind != TW_VIOLATION_KERNEL_ERROR;
        if (result->violations[kind] && !model->expects[kind] && !excused &&
            (!first || row->time_ns < first->time_ns))
            first = row;
    }
    return first;
}

static tw_failure bound_failure(tw_arena *arena, const tw_plan *plan, const tw_excess *excess)
{
    const tw_model_ecu *ecu = tw_task_ecu(plan->model, excess->task);
    const char *detail = tw_format(
        arena,
        "%s (job %" PRIu64 ") had taken %s at %s, but the analysis bounds its response by %s",
        plan->model->tasks[excess->task].name, excess->job, tw_duration(excess->response_ns).text,
        tw_duration(excess->time_ns).text,
        tw_cycles_text(ecu, plan->tasks[excess->task].response).text);
    return failure_of(TW_FAILURE_BOUND, (tw_violation_row){.task = excess->task,
                                                           .job = excess->job,
                                                           .time_ns = excess->time_ns,
                                                           .detail = detail});
}

static void conclude(tw_arena *arena, const tw_plan *plan, const tw_result *result,
                     const tw_excess *excess, tw_outcome *outcome)
{
    memcpy(outcome->violations, result->violations, sizeof outcome->violations);
    memcpy(outcome->chose, result->chose, sizeof outcome->chose);
    outcome->jobs = result->jobs;
    outcome->reads = result->reads;
    for (size_t i = 0; i < plan->model->network.transfer_count; i++)
        outcome->messages += result->transfers[i].messages;
    const tw_violation_row *unexpected = first_unexpected(plan->model, result);
    if (result->unfinished)
        outcome->failure = trouble(TW_FAILURE_UNFINISHED, result->end_ns, result->unfinished);
    else if (unexpected)
        outcome->failure = failure_of(TW_FAILURE_VIOLATION, *unexpected);
    else if (excess->task != TW_NONE && !tw_result_first_violation(result))
        outcome->failure = bound_failure(arena, plan, excess);
}

static void work(void *context, uint64_t job, FILE *answer)
{
    const batch *self = context;
    tw_arena arena = {0};
    tw_plan plan = *self->plan;
    plan.model = self->variants[job];
    tw_outcome *outcome = tw_arena_allocate(&arena, 1, outcome_size(plan.model));
    tw_excess excess;
    tw_run_options options = {.monitor =
                                  tw_margins_watch(&arena, &plan, outcome->margins, &excess)};

    tw_diagnostics diagnostics = {0};
    const tw_result *result = tw_run(&arena, &plan, &options, &diagnostics);
    if (result)
        conclude(&arena, &plan, result, &excess, outcome);
    else
        outcome->failure = trouble(TW_FAILURE_REFUSED, 0, diagnostics.first_error);
    fwrite(outcome, outcome_size(plan.model), 1, answer);
    tw_arena_free(&arena);
}

static tw_outcome *add_outcome(batch *self)
{
    tw_outcome *outcome = tw_arena_allocate(self->arena, 1, outcome_size(self->plan->model));
    self->outcomes[self->taken++] = outcome;
    return outcome;
}

static bool take(void *context, const tw_answer *answer)
{
    tw_outcome *outcome = add_outcome(context);
    if (answer->crash)
        outcome->failure = trouble(TW_FAILURE_UNFINISHED, TW_NEVER, answer->crash);
    else
        memcpy(outcome, answer->bytes, answer->size);
    return outcome->failure.kind == TW_FAILURE_NONE;
}

const tw_outcome **tw_try_all(tw_arena *arena, const tw_bench *bench,
                              const tw_model *const *variants, size_t *count)
{
    batch self = {arena, bench->plan, variants, TW_NEW(arena, const tw_outcome *, *count), 0};
    tw_pool pool = {.jobs = *count,
                    .workers = bench->workers,
                    .silent = true,
                    .context = &self,
                    .work = work,
                    .take = take};
    if (!tw_pool_run(&pool))
        add_outcome(&self)->failure =
            trouble(TW_FAILURE_UNFINISHED, TW_NEVER,
                    tw_format(arena, "no worker could be started: %s", tw_system_error()));
    *count = self.taken;
    return self.outcomes;
}

const tw_outcome *tw_try(tw_arena *arena, const tw_bench *bench, const tw_model *variant)
{
    return tw_try_all(arena, bench, &variant, &(size_t){1})[0];
}

bool tw_same_failure(const tw_failure *a, const tw_failure *b)
{
    return a->kind == b->kind && a->violation == b->violation;
}
