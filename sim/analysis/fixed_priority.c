#include "sim/analysis/fixed_priority.h"

#include "sim/analysis/blocking.h"

/* A bound that still grows after this many rounds is given up; sooner if it is past its deadline.
 */
enum { MOST_ROUNDS = 100, MOST_LATE_ROUNDS = 16 };

typedef struct {
    tw_plan *plan;
    tw_workload *work;
    const tw_core_plan *core;
    const tw_core_work *kernel;
    const tw_blocking *blocking;
    bool has_suspensions;
    tw_load *loads; /* room for any one contest */
    size_t load_count;
} core_analysis;

static tw_word level_of(const core_analysis *on, size_t task)
{
    return on->plan->task_plans[task].level;
}

/* A job that suspends can do its work as late as its response allows, and the next one at once. */
static void add_rival(core_analysis *on, size_t task, uint64_t extra_jitter)
{
    const tw_task_work *job = &on->work->tasks[task];
    uint64_t latest_end = job->suspensions ? tw_known_response(on->work, task) : 0;
    for (size_t i = 0; i < job->part_count; i++) {
        uint64_t cycles = job->parts[i].cycles;
        uint64_t late = latest_end == TW_NEVER ? TW_NEVER : latest_end - tw_min(latest_end, cycles);
        on->loads[on->load_count++] = (tw_load){
            .period = tw_multiply(on->plan->model->tasks[task].period, job->parts[i].every),
            .jitter = tw_add(tw_max(job->jitter, late), extra_jitter),
            .cost = cycles};
    }
}

/* Each suspension lets less urgent tasks into the way again. */
static uint64_t renewed_blocking(const core_analysis *on, size_t task)
{
    return tw_multiply(on->work->tasks[task].suspensions, on->blocking[level_of(on, task)].cycles);
}

/* Its own suspensions count as work. */
static void add_own(core_analysis *on, size_t task)
{
    const tw_task_work *job = &on->work->tasks[task];
    uint64_t waiting = tw_add(job->suspended, renewed_blocking(on, task));
    for (size_t i = 0; i < job->part_count; i++)
        on->loads[on->load_count++] = (tw_load){
            .period = tw_multiply(on->plan->model->tasks[task].period, job->parts[i].every),
            .jitter = job->jitter,
            .cost = tw_add(job->parts[i].cycles, i == 0 ? waiting : 0)};
}

/* Equals run in the order in which they became ready, unless one of them can suspend. */
static bool is_first_come_first_served(const core_analysis *on, tw_word level)
{
    for (size_t i = 0; on->has_suspensions && i < on->core->task_count; i++) {
        size_t task = on->core->tasks[i];
        if (level_of(on, task) == level && on->work->tasks[task].suspensions)
            return false;
    }
    return true;
}

static tw_contest gather_loads(core_analysis *on, size_t task)
{
    tw_word level = level_of(on, task);
    bool in_order = is_first_come_first_served(on, level);
    tw_contest contest = {.loads = on->loads, .interrupts = on->kernel->interrupt_count};
    on->load_count = contest.interrupts;
    for (size_t i = 0; i < on->core->task_count; i++) {
        size_t rival = on->core->tasks[i], before = on->load_count;
        if (level_of(on, rival) < level)
            break;
        if (rival == task)
            continue;
        bool queues = in_order && level_of(on, rival) == level;
        add_rival(on, rival, queues ? on->kernel->reordering : 0);
        *(queues ? &contest.queued : &contest.preempting) += on->load_count - before;
    }
    add_own(on, task);
    contest.own = on->work->tasks[task].part_count;
    return contest;
}

/* Whether a job can be preempted after its last work and before step `end`: at an unlock. */
static bool ends_at_unlock(const tw_plan *plan, size_t task, size_t end)
{
    const tw_model_step *steps = plan->model->tasks[task].steps;
    for (size_t step = end; step-- > 0;) {
        if (plan->task_plans[task].claims[step] != TW_NONE)
            return true;
        if (steps[step].worst > 0 && steps[step].every == 1)
            return false;
    }
    return true;
}

/* Where the response ends: before step `end` of a job whose number less one is a multiple of
 * `every`. The first job of a busy period is taken to have every step. */
static tw_job_end job_end(const core_analysis *on, size_t task, size_t end, uint64_t every,
                          bool unpreempted)
{
    const tw_model_task *model = &on->plan->model->tasks[task];
    const tw_task_work *job = &on->work->tasks[task];
    tw_job_end result = {0};
    for (size_t step = end; step < model->step_count; step++)
        if (every % model->steps[step].every == 0)
            result.beyond = tw_add(result.beyond, job->steps[step]);
    for (size_t step = 0; unpreempted && step < end; step++)
        if (every % model->steps[step].every == 0)
            result.unpreempted = tw_add(result.unpreempted, job->steps[step]);
    return result;
}

static uint64_t response_until(core_analysis *on, size_t task, size_t end, uint64_t every)
{
    const tw_blocking *blocking = &on->blocking[level_of(on, task)];
    bool unpreempted = !on->plan->model->tasks[task].preemptible && !on->has_suspensions;
    tw_contest contest = gather_loads(on, task);
    contest.blocking = blocking->cycles;
    contest.first = job_end(on, task, end, 0, unpreempted);
    contest.later = job_end(on, task, end, every, unpreempted);
    contest.yields_at_end =
        on->kernel->has_costs ||
        (unpreempted ? !blocking->began_earlier : ends_at_unlock(on->plan, task, end));
    return tw_response(&contest);
}

static core_analysis begin_core(tw_plan *plan, tw_workload *work, size_t core)
{
    core_analysis on = {.plan = plan,
                        .work = work,
                        .core = &plan->cores[core],
                        .kernel = &work->cores[core],
                        .blocking = tw_local_blocking(work, core)};
    size_t room = on.kernel->interrupt_count;
    for (size_t i = 0; i < on.core->task_count; i++) {
        const tw_task_work *job = &work->tasks[on.core->tasks[i]];
        room += job->part_count;
        on.has_suspensions |= job->suspensions > 0;
    }
    on.loads = TW_NEW(work->arena, tw_load, room);
    for (size_t i = 0; i < on.kernel->interrupt_count; i++)
        on.loads[i] = on.kernel->interrupts[i];
    return on;
}

/* True if the bound has grown. */
static bool bound_task(core_analysis *on, size_t task, unsigned round)
{
    const tw_model_task *model = &on->plan->model->tasks[task];
    const tw_task_work *job = &on->work->tasks[task];
    tw_task_bound *bound = &on->plan->tasks[task];
    bound->local_blocking =
        tw_add(on->blocking[level_of(on, task)].cycles, renewed_blocking(on, task));
    bound->remote_blocking = tw_add(job->spinning, job->suspended);
    if (bound->response == TW_NEVER)
        return false;
    uint64_t response = response_until(on, task, model->step_count, 1);
    if (response <= bound->response)
        return false;
    bool hopeless = round > (response > model->deadline ? MOST_LATE_ROUNDS : MOST_ROUNDS);
    bound->response = hopeless ? TW_NEVER : response;
    return true;
}

static void bound_runnables(core_analysis *on, size_t task)
{
    const tw_model *model = on->plan->model;
    const tw_model_step *steps = model->tasks[task].steps;
    uint64_t whole = on->plan->tasks[task].response;
    for (size_t end = 1; end <= model->tasks[task].step_count; end++) {
        size_t runnable = steps[end - 1].runnable;
        bool goes_on = end < model->tasks[task].step_count && steps[end].runnable == runnable;
        if (runnable == TW_NONE || goes_on || whole == TW_NEVER)
            continue;
        uint64_t response = response_until(on, task, end, model->runnables[runnable].every);
        on->plan->runnable_responses[runnable] = tw_min(response, whole);
    }
}

/* True if another round is needed. */
static bool run_round(tw_plan *plan, tw_workload *work, unsigned round)
{
    const tw_model_ecu *ecu = &plan->model->ecus[work->ecu];
    core_analysis *cores = TW_NEW(work->arena, core_analysis, ecu->cores);
    bool grown = false;
    for (size_t core = 0; core < ecu->cores; core++) {
        core_analysis *on = &cores[core];
        *on = begin_core(plan, work, ecu->first_core + core);
        for (size_t i = 0; i < on->core->task_count; i++)
            grown |= bound_task(on, on->core->tasks[i], round);
    }
    if (grown && work->uses_responses)
        return true;
    for (core_analysis *on = cores; on < cores + ecu->cores; on++)
        for (size_t i = 0; i < on->core->task_count; i++)
            bound_runnables(on, on->core->tasks[i]);
    return false;
}

void tw_bound_fixed_priority(tw_plan *plan, size_t ecu, void (*add_costs)(tw_workload *work))
{
    for (size_t task = 0; task < plan->model->task_count; task++)
        if (plan->model->tasks[task].ecu == ecu)
            plan->tasks[task].response = 0;
    bool again = true;
    for (unsigned round = 1; again; round++) {
        tw_arena scratch = {0};
        tw_workload work = tw_workload_make(&scratch, plan, ecu);
        add_costs(&work);
        tw_add_lock_waits(&work);
        again = run_round(plan, &work, round);
        tw_arena_free(&scratch);
    }
}
