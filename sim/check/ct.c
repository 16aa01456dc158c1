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

/* `listed` is all false before and after. */
static tw_wait wait_of(tw_arena *arena, const tw_ct_watch *watch, const thread_watch *thread,
                       bool *listed)
{
    const tw_model *model = watch->core->judge->model;
    size_t *helpers = NULL;
    tw_wait wait = {.task = thread->task,
                    .since_ns = tw_true_ns(watch->core->ecu, thread->since),
                    .what = describe(arena, model, thread),
                    .harmless =
                        thread->need_count > 0 &&
                        ((const tw_ct_model_task *)model->tasks[thread->task].settings)->daemon};
    for (size_t i = 0; i < thread->need_count; i++) {
        const tw_ct_model_end *end = helping_end(model, thread->needs[i]);
        wait.harmless &= thread->needs[i].kind == TW_CT_NOTE_AWAITS_SENDER;
        for (size_t j = 0; j < end->task_count; j++) {
            if (!listed[end->tasks[j]])
                *TW_APPEND(arena, helpers, wait.helper_count) = end->tasks[j];
            listed[end->tasks[j]] = true;
        }
    }
    for (size_t i = 0; i < wait.helper_count; i++)
        listed[helpers[i]] = false;
    wait.helpers = helpers;
    return wait;
}

static void look_for_deadlock(tw_monitor *monitor, __attribute__((unused)) uint64_t end_ns)
{
    const tw_ct_watch *watch = (tw_ct_watch *)monitor;
    size_t tasks = monitor->judge->model->task_count, count = 0;
    tw_arena arena = {0};
    bool *active = TW_NEW(&arena, bool, tasks), *listed = TW_NEW(&arena, bool, tasks);
    tw_wait *waits = TW_NEW(&arena, tw_wait, watch->thread_count);
    for (size_t i = 0; i < watch->thread_count; i++) {
        const thread_watch *thread = &watch->threads[i];
        if (thread->state == THREAD_ACTIVE)
            active[thread->task] = true;
        else if (thread->state == THREAD_BLOCKED)
            waits[count++] = wait_of(&arena, watch, thread, listed);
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
    tw_judge_attach(core->judge, &watch->monitor);
    return watch;
}

static void add_need(const tw_ct_watch *watch, thread_watch *thread, const tw_ct_note *note)
{
    if (thread->need_count == thread->room)
        (void)TW_APPEND(watch->core->judge->arena, thread->needs, thread->room);
    thread->needs[thread->need_count++] = (need){note->kind, note->object};
}

void tw_ct_watch_see(tw_ct_watch *watch, const tw_ct_note *note, uint64_t now)
{
    thread_watch *thread = &watch->threads[note->thread];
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
