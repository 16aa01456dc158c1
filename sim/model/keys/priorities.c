/* Priorities that the scenario leaves out: deadline-monotonic for tasks, and rate-monotonic for
 * servers. Each ECU stands alone. */
#include "sim/model/keys/loader.h"

#include <stdlib.h>

#define ABSENT INT64_MIN

typedef struct {
    const char *name;
    tw_place place;
    size_t ecu, order;
    uint64_t deadline;
    int64_t *priority;
} contender;

int64_t tw_read_priority(tw_loader *loader, const tw_node *map)
{
    return tw_read_integer(loader->reader, tw_member(map, "priority"), -TW_MAX_PRIORITY,
                           TW_MAX_PRIORITY, ABSENT);
}

static int compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int by_ecu_and_urgency(const void *left, const void *right)
{
    const contender *a = left, *b = right;
    if (a->ecu != b->ecu)
        return compare(a->ecu, b->ecu);
    return a->deadline != b->deadline ? compare(a->deadline, b->deadline)
                                      : compare(a->order, b->order);
}

static void rank_on_ecu(tw_reading *reader, const char *what, const contender *all, size_t count)
{
    const contender *with = NULL, *without = NULL;
    for (const contender *one = all; one < all + count; one++) {
        const contender **first = *one->priority == ABSENT ? &without : &with;
        if (!*first || one->order < (*first)->order)
            *first = one;
    }
    if (with && without)
        tw_refuse(reader, without->place,
                  "the %s '%s' has no priority, but '%s' has one; give one to every %s, or to none",
                  what, without->name, with->name, what);
    for (size_t i = 0; !with && i < count; i++)
        *all[i].priority = (int64_t)(count - i);
}

static void rank(tw_reading *reader, const char *what, contender *all, size_t count)
{
    qsort(all, count, sizeof *all, by_ecu_and_urgency);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && all[end].ecu == all[first].ecu)
            end++;
        rank_on_ecu(reader, what, all + first, end - first);
    }
}

void tw_assign_priorities(tw_loader *loader)
{
    tw_model *model = loader->model;
    contender *all =
        TW_NEW(loader->reader->arena, contender, tw_max(model->task_count, model->server_count));
    for (size_t i = 0; i < model->task_count; i++) {
        tw_model_task *task = &model->tasks[i];
        all[i] =
            (contender){task->name, task->place, task->ecu, i, task->deadline, &task->priority};
    }
    rank(loader->reader, "task", all, model->task_count);
    for (size_t i = 0; i < model->server_count; i++) {
        tw_model_server *server = &model->servers[i];
        all[i] = (contender){server->name,   server->place,    server->ecu, i,
                             server->period, &server->priority};
    }
    rank(loader->reader, "server", all, model->server_count);
}
