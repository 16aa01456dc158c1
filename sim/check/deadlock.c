#include "sim/check/deadlock.h"

enum { NAMED_WAITS = 16, NAMED_HELPERS = 3 };

static bool has_help(const tw_wait *wait, const bool *goes_on)
{
    for (size_t i = 0; i < wait->helper_count; i++)
        if (goes_on[wait->helpers[i]])
            return true;
    return false;
}

static bool *find_who_goes_on(tw_arena *arena, const tw_judge *judge, const tw_wait *waits,
                              size_t count, const bool *active)
{
    bool *goes_on = TW_NEW(arena, bool, judge->model->task_count);
    for (size_t task = 0; task < judge->model->task_count; task++)
        goes_on[task] = judge->tasks[task].pending || judge->tasks[task].releases.next != TW_NEVER;
    for (size_t i = 0; i < count; i++)
        goes_on[waits[i].task] = active && active[waits[i].task];
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < count; i++)
            if (!goes_on[waits[i].task] && has_help(&waits[i], goes_on))
                changed = goes_on[waits[i].task] = true;
    }
    return goes_on;
}

/* ", which needs b or c (ended)". */
static const char *name_helpers(tw_arena *arena, const tw_judge *judge, const tw_wait *wait)
{
    const char *names = "";
    size_t named = 0;
    for (size_t i = 0; i < wait->helper_count && named <= NAMED_HELPERS; i++) {
        size_t task = wait->helpers[i];
        if (task == wait->task)
            continue;
        bool more = named++ == NAMED_HELPERS, ended = !more && !judge->tasks[task].pending;
        names =
            tw_format(arena, "%s%s%s%s", names, *names ? " or " : "",
                      more ? "others" : judge->model->tasks[task].name, ended ? " (ended)" : "");
    }
    return named ? tw_format(arena, ", which needs %s", names)
                 : ", which no other task can bring about";
}

void tw_report_deadlock(tw_judge *judge, const tw_wait *waits, size_t count, const bool *active)
{
    tw_arena arena = {0};
    const bool *goes_on = find_who_goes_on(&arena, judge, waits, count, active);
    const tw_wait *last = NULL;
    const char *detail = "";
    size_t stuck = 0;
    bool harmful = false;
    for (size_t i = 0; i < count; i++) {
        const tw_wait *wait = &waits[i];
        if (has_help(wait, goes_on))
            continue;
        harmful |= !wait->harmless;
        if (!last || wait->since_ns >= last->since_ns)
            last = wait;
        if (stuck++ < NAMED_WAITS)
            detail = tw_format(&arena, "%s%s%s waits %s%s", detail, *detail ? "; " : "",
                               judge->model->tasks[wait->task].name, wait->what,
                               name_helpers(&arena, judge, wait));
    }
    if (stuck > NAMED_WAITS)
        detail = tw_format(&arena, "%s; and %zu more", detail, stuck - NAMED_WAITS);
    if (harmful)
        tw_judge_violation(judge, TW_VIOLATION_DEADLOCK, last->task,
                           tw_judge_job_number(judge, last->task), last->since_ns, "%s", detail);
    tw_arena_free(&arena);
}
