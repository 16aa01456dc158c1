/* The `ceiling` that a resource may be given: a priority of tasks, or of servers if several share
 * it. It may lie above what its users need, but not below. */
#include "sim/model/keys/loader.h"

#include <inttypes.h>

typedef struct {
    tw_loader *loader;
    const tw_node *node;
    size_t resource;
    const tw_model_task *user; /* any one, or NULL */
    bool between_servers;
} ceiling;

static void find_users(ceiling *given)
{
    const tw_model *model = given->loader->model;
    for (const tw_model_task *task = model->tasks; task < model->tasks + model->task_count;
         task++) {
        if (!tw_task_locks(task, given->resource))
            continue;
        given->user = given->user ? given->user : task;
        given->between_servers |= task->server != given->user->server;
        if (task->core != given->user->core)
            tw_refuse(given->loader->reader, given->node->key_place,
                      "'%s' is locked on several cores, so its protocol sets its ceilings; leave "
                      "'ceiling' out",
                      model->resources[given->resource].name);
    }
    if (given->user && !given->between_servers &&
        tw_task_policy(model, (size_t)(given->user - model->tasks)) == TW_POLICY_EDF)
        tw_refuse(given->loader->reader, given->node->key_place,
                  "under EDF a ceiling follows from the deadlines; leave 'ceiling' out");
}

static int64_t priority_of(const ceiling *given, const tw_model_task *task)
{
    return given->between_servers ? given->loader->model->servers[task->server].priority
                                  : task->priority;
}

static bool competes(const ceiling *given, const tw_model_task *task)
{
    return task->ecu == given->user->ecu && task->core == given->user->core &&
           (given->between_servers ? task->server != TW_NONE : task->server == given->user->server);
}

static void apply(const ceiling *given, int64_t priority)
{
    tw_model *model = given->loader->model;
    tw_model_resource *resource = &model->resources[given->resource];
    const tw_model_task *highest = given->user;
    for (const tw_model_task *task = model->tasks; task < model->tasks + model->task_count;
         task++) {
        if (!competes(given, task))
            continue;
        int64_t its = priority_of(given, task);
        if (its <= priority && its > priority_of(given, highest))
            highest = task;
        if (its > priority && tw_task_locks(task, given->resource))
            tw_refuse(given->loader->reader, given->node->place,
                      "'%s' is used by '%s' at priority %" PRId64 ", so its ceiling cannot be "
                      "lower; raise it, or leave it out",
                      resource->name,
                      given->between_servers ? model->servers[task->server].name : task->name, its);
    }
    resource->has_ceiling = true;
    resource->ceiling_task = (size_t)(highest - model->tasks);
}

void tw_load_ceilings(tw_loader *loader)
{
    const tw_node *list = tw_read_list(loader->reader, tw_member(loader->root, "resources"));
    for (size_t i = 0; i < list->count && !loader->reader->failed; i++) {
        ceiling given = {loader, tw_member(list->items[i], "ceiling"), .resource = i};
        if (!given.node)
            continue;
        int64_t priority =
            tw_read_integer(loader->reader, given.node, -TW_MAX_PRIORITY, TW_MAX_PRIORITY, 0);
        find_users(&given);
        if (given.user && !loader->reader->failed)
            apply(&given, priority);
    }
}
