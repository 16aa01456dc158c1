/* The user's C files, and the functions in them that tasks call. */
#include "sim/model/loader.h"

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

void tw_read_call(tw_loader *loader, const tw_node *node, tw_model_step *step)
{
    tw_reading *reader = loader->reader;
    tw_model *model = loader->model;
    if (!is_identifier(node->text))
        tw_refuse_value(reader, node, "the name of a C function");
    if (model->source_count == 0)
        tw_refuse(reader, node->place,
                  "no C file is given for '%s'; add 'sources: [FILE.c]' at the top level",
                  node->text);
    step->kind = TW_STEP_CALL;
    step->object = model->function_count;
    *TW_APPEND(reader->arena, model->functions, model->function_count) =
        (tw_model_function){node->text, node->place, loader->actor->task};
    model->tasks[loader->actor->task].calls = true;
    model->ecus[model->tasks[loader->actor->task].ecu].calls = true;
}
