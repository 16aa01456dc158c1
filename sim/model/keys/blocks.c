#include "sim/model/keys/blocks.h"

tw_steps tw_read_block(tw_loader *loader, const tw_node *node)
{
    tw_reading *reader = loader->reader;
    if (node && node->kind == TW_NODE_MAP) {
        tw_node *list = tw_node_make(reader->arena, TW_NODE_LIST, node->place);
        tw_node_append(reader->arena, list, (tw_node *)node);
        node = list;
    }
    tw_steps block = tw_read_steps(loader, node);
    for (size_t i = 0; i < block.count; i++)
        if (block.steps[i].kind == TW_STEP_READ || block.steps[i].kind == TW_STEP_WRITE)
            tw_refuse(reader, block.steps[i].place,
                      "a job reads or writes a signal exactly once, so this cannot be inside "
                      "another step; move it to the body itself, and repeat the job with a "
                      "'period'");
    return block;
}

tw_model_loop tw_read_loop(tw_loader *loader, const tw_node *node, tw_model_step *step)
{
    tw_reading *reader = loader->reader;
    const tw_node *times = tw_member(node, "repeat"), *endless = tw_member(node, "forever");
    const tw_node *steps = times ? tw_require(reader, node, "do") : node->items[0];
    tw_model_loop loop = {.times = (uint32_t)tw_read_number(reader, times, 1, UINT32_MAX, !endless),
                          .steps = tw_read_block(loader, steps)};
    if (endless && loop.steps.count == 0)
        tw_refuse_value(reader, endless, "a list of steps");
    step->best = tw_multiply(loop.steps.best, tw_max(loop.times, 1));
    step->worst = tw_multiply(loop.steps.worst, tw_max(loop.times, 1));
    step->asleep = tw_multiply(loop.steps.asleep, tw_max(loop.times, 1));
    return loop;
}

const tw_node *tw_as_named(tw_arena *arena, const tw_node *node)
{
    if (node->kind != TW_NODE_TEXT)
        return node;
    tw_node *map = tw_node_make(arena, TW_NODE_MAP, node->place);
    tw_node_put(arena, map, "name", tw_node_copy(arena, node));
    return map;
}

void tw_read_objects(tw_loader *loader, const tw_node *node, size_t ecu,
                     void (*read)(tw_loader *, const tw_node *, size_t))
{
    const tw_node *list = tw_read_list(loader->reader, node);
    for (size_t i = 0; i < list->count && !loader->reader->failed; i++)
        read(loader, tw_as_named(loader->reader->arena, list->items[i]), ecu);
}
