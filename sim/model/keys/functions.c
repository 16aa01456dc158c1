/* The user's C files, and the functions in them that tasks call. */
#include "sim/model/dialect.h"

#include <string.h>

void tw_load_sources(tw_loader *loader)
{
    tw_model *model = loader->model;
    const tw_node *node = tw_member(loader->root, "sources");
    model->sources = tw_read_paths(loader, "sources", &model->source_count);
    if (node && tw_member(loader->root, "application"))
        tw_refuse(loader->reader, node->key_place,
                  "an application has its C files under 'application'; move these there");
}

static bool is_identifier(const char *text)
{
    static const char letters[] = "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    return *text > '9' && !text[strspn(text, letters)];
}

bool tw_functions_can_wait(const tw_model *model, size_t task)
{
    return tw_task_ecu(model, task)->kernel->has.waiting_functions;
}

void tw_read_call(tw_loader *loader, const tw_node *map, const tw_node *name, tw_model_step *step)
{
    tw_reading *reader = loader->reader;
    tw_model *model = loader->model;
    const tw_node *best = tw_member(map, "bcet"), *worst = tw_member(map, "wcet");
    size_t task = loader->actor->task;
    if (!is_identifier(name->text))
        tw_refuse_value(reader, name, "the name of a C function");
    if (model->source_count == 0)
        tw_refuse(reader, name->place,
                  "no C file is given for '%s'; add 'sources: [FILE.c]' at the top level",
                  name->text);
    if (worst)
        tw_read_work(loader, best, worst, step);
    else if (best)
        tw_refuse(reader, best->key_place, "'bcet' goes with 'wcet'; add that");
    step->kind = TW_STEP_CALL;
    step->object = model->function_count;
    *TW_APPEND(reader->arena, model->functions, model->function_count) =
        (tw_model_function){name->text, name->place, task, TW_NONE, .timed = worst != NULL};
    tw_model_ecu *ecu = &model->ecus[model->tasks[task].ecu];
    ecu->calls = model->tasks[task].calls = true;
    ecu->untimed_calls |= !worst || tw_functions_can_wait(model, task);
}
