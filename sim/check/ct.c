#include "sim/check/ct.h"

#include "sim/check/ct_messages.h"
#include "sim/check/deadlock.h"
#include "sim/model/clock.h"
#include "sim/model/dialects/ct.h"

typedef struct {
    tw_ct_note_kind kind;
    size_t object;
} need;

/* A thread that has failed is active: that is reported already, and explains what follows. */
typedef enum { THREAD_UNUSED, THREAD_ACTIVE, THREAD_BLOCKED } thread_state;

typedef struct {
    thread_state state;
    size_t task;
    uint64_t since;
    bool excused; /* it waits for a time, or for its children */
    need *needs;  /* of which one must be met */
    size_t need_count, room;
} thread_watch;

struct tw_ct_watch {
    tw_monitor monitor;
    tw_core_watch *core;
    tw_ct_messages *messages;
    thread_watch *threads;
    size_t thread_count;
    size_t (*owners)[2]; /* of the ends of each object: 1 + the task that has used it, or 0 */
};

static const tw_ct_model_end *helping_end(const tw_model *model, need wanted)
{
    const void *details = model->objects[wanted.object].details;
    if (wanted.kind == TW_CT_NOTE_AWAITS_PARTIES)
        return &((const tw_ct_model_barrier *)details)->users;
    const tw_ct_model_channel *channel = details;
    return wanted.kind == TW_CT_NOTE_AWAITS_SENDER ? &channel->senders : &channel->receivers;
}

static const char *describe(tw_arena *arena, const tw_model *model, const thread_watch *thread)
{
    enum { NAMED_NEEDS = 8 };
    static const char *const verbs[] = {[TW_CT_NOTE_AWAITS_SENDER] = "to receive from",
                                        [TW_CT_NOTE_AWAITS_RECEIVER] = "to send on",
                                        [TW_CT_NOTE_AWAITS_PARTIES] = "to pass"};
    const char *text = "for a guard when all conditions are false";
    for (size_t i = 0; i < tw_min(thread->need_count, NAMED_NEEDS); i++)
        text =
            tw_format(arena, "%s%s%s %s", i ? text : "", i ? " or " : "",
                      verbs[thread->needs[i].kind], model->objects[thread->needs[i].object].name);
    return thread->need_count > NAMED_NEEDS ? tw_format(arena, "%s or for other guards", text)
                                            : text;
}

/* A set of tasks, and its members as a list. */
typedef struct {
    tw_arena *arena;
    bool *has;
    size_t *tasks;
    size_t count;
} task_set;

static void add_task(task_set *set, size_t task)
{
    if (!set->has[task])
        *TW_APPEND(set->arena, set->tasks, set->count) = task;
    set->has[task] = true;
}

/* A C function may come to use any end but one that is known to be another task's. */
static void add_helpers(const tw_ct_watch *watch, need wanted, task_set *helpers)
{
    const tw_model *model = watch->core->judge->model;
    const tw_ct_model_end *end = helping_end(model, wanted);
    size_t owner = watch->owners[wanted.object][wanted.kind == TW_CT_NOTE_AWAITS_SENDER];
    for (size_t i = 0; i < end->task_count; i++)
        add_task(helpers, end->tasks[i]);
    if (owner)
        add_task(helpers, owner - 1);
    if (!watch->core->ecu->calls || (!end->shared && (owner || end->task_count)))
        return;
    for (size_t task = 0; task < model->task_count; task++)
        if (model->tasks[task].calls && tw_task_ecu(model, task) == watch->core->ecu)
            add_task(helpers, task);
}

/* `helpers` is an empty set, and is left so. */
static tw_wait wait_of(const tw_ct_watch *watch, const thread_watch *thread, task_set helpers)
{
    const tw_model *model = watch->core->judge->model;
    const tw_ct_model_task *task = model->tasks[thread->task].settings;
    bool harmless = task->daemon && thread->need_count > 0;
    for (size_t i = 0; i < thread->need_count; i++) {
        harmless &= thread->needs[i].kind == TW_CT_NOTE_AWAITS_SENDER;
        add_helpers(watch, thread->needs[i], &helpers);
    }
    for (size_t i = 0; i < helpers.count; i++)
        helpers.has[helpers.tasks[i]] = false;
    return (tw_wait){.task = thread->task,
                     .since_ns = tw_true_ns(watch->core->ecu, thread->since),
                     .what = describe(helpers.arena, model, thread),
                     .helpers = helpers.tasks,
                     .helper_count = helpers.count,
                     .harmless = harmless};
}

static void look_for_deadlock(tw_monitor *monitor, __attribute__((unused)) uint64_t end_ns)
{
    const tw_ct_watch *watch = (tw_ct_watch *)monitor;
    size_t tasks = monitor->judge->model->task_count, count = 0;
    tw_arena arena = {0};
    bool *active = TW_NEW(&arena, bool, tasks);
    task_set none = {.arena = &arena, .has = TW_NEW(&arena, bool, tasks)};
    tw_wait *waits = TW_NEW(&arena, tw_wait, watch->thread_count);
    for (size_t i = 0; i < watch->thread_count; i++) {
        const thread_watch *thread = &watch->threads[i];
        if (thread->state == THREAD_ACTIVE)
            active[thread->task] = true;
        else if (thread->state == THREAD_BLOCKED)
            waits[count++] = wait_of(watch, thread, none);
    }
    tw_report_deadlock(monitor->judge, waits, count, active);
    tw_arena_free(&arena);
}

tw_ct_watch *tw_ct_watch_core(tw_core_watch *core, size_t threads)
{
    tw_ct_watch *watch = TW_NEW(core->judge->arena, tw_ct_watch, 1);
    *watch = (tw_ct_watch){.monitor.end = look_for_deadlock,
                           .core = core,
                           .messages = tw_ct_messages_watch(core, threads),
                           .threads = TW_NEW(core->judge->arena, thread_watch, threads),
                           .thread_count = threads};
    watch->owners = tw_arena_allocate(core->judge->arena, core->judge->model->object_count,
                                      sizeof *watch->owners);
    tw_judge_attach(core->judge, &watch->monitor);
    return watch;
}

static void add_need(const tw_ct_watch *watch, thread_watch *thread, const tw_ct_note *note)
{
    if (thread->need_count == thread->room)
        (void)TW_APPEND(watch->core->judge->arena, thread->needs, thread->room);
    thread->needs[thread->need_count++] = (need){note->kind, note->object};
}

/* What reading the scenario ensures of steps, for C functions. */
static void claim_end(const tw_ct_watch *watch, const tw_ct_note *note, bool sends, uint64_t now)
{
    tw_judge *judge = watch->core->judge;
    const tw_model_object *object = &judge->model->objects[note->object];
    const tw_ct_model_channel *channel = object->details;
    const tw_ct_model_end *end = sends ? &channel->senders : &channel->receivers;
    size_t *owner = &watch->owners[note->object][sends];
    if (end->shared)
        return;
    if (!*owner)
        *owner = 1 + (end->task_count ? end->tasks[0] : note->task);
    if (*owner - 1 != note->task)
        tw_judge_violation(
            judge, TW_VIOLATION_KERNEL_ERROR, note->task, tw_judge_job_number(judge, note->task),
            tw_true_ns(watch->core->ecu, now),
            "%s and %s both %s %s, and that end is not shared; change its `ends`",
            judge->model->tasks[*owner - 1].name, judge->model->tasks[note->task].name,
            sends ? "send on" : "receive from", object->name);
}

void tw_ct_watch_see(tw_ct_watch *watch, const tw_ct_note *note, uint64_t now)
{
    thread_watch *thread = &watch->threads[note->thread];
    if (note->kind == TW_CT_NOTE_OFFERED || note->kind == TW_CT_NOTE_AWAITS_RECEIVER)
        claim_end(watch, note, true, now);
    else if (note->kind == TW_CT_NOTE_RECEIVED || note->kind == TW_CT_NOTE_AWAITS_SENDER)
        claim_end(watch, note, false, now);
    switch (note->kind) {
    case TW_CT_NOTE_READY:
        thread->state = THREAD_ACTIVE;
        thread->task = note->task;
        thread->excused = false;
        thread->need_count = 0;
        break;
    case TW_CT_NOTE_AWAITS_CHILDREN: /* they stand for it */
    case TW_CT_NOTE_ENDED:
        thread->state = THREAD_UNUSED;
        thread->excused = true;
        break;
    case TW_CT_NOTE_AWAITS_TIME:
        thread->excused = true;
        break;
    case TW_CT_NOTE_AWAITS_SENDER:
    case TW_CT_NOTE_AWAITS_RECEIVER:
    case TW_CT_NOTE_AWAITS_PARTIES:
        add_need(watch, thread, note);
        break;
    case TW_CT_NOTE_BLOCKED:
        thread->state = thread->excused ? thread->state : THREAD_BLOCKED;
        thread->since = now;
        break;
    default:
        tw_ct_messages_see(watch->messages, note, now);
        break;
    }
}
