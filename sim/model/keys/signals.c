/* The key `signals`: writers, readers and their delays. */
#include "sim/model/dialect.h"

/* Gives the task or runnable that the node names a port of the signal. NULL after an error. */
static const tw_actor *connect(tw_loader *loader, const tw_node *node, size_t signal, size_t reader)
{
    size_t index = tw_read_reference(loader->reader, node, &loader->actor_names);
    if (index == TW_NONE)
        return NULL;
    tw_actor *actor = &loader->actors[index];
    const tw_loader_port *last = actor->port_count ? &actor->ports[actor->port_count - 1] : NULL;
    if (last && last->signal == signal && last->reader != TW_NONE)
        tw_refuse(loader->reader, node->place, "'%s' is already a reader of this signal",
                  actor->name);
    size_t ecu = loader->model->tasks[actor->task].ecu;
    TW_CHECK_KERNEL_HAS(loader, ecu, signals, node->place, "signals");
    *TW_APPEND(loader->reader->arena, actor->ports, actor->port_count) =
        (tw_loader_port){.signal = signal, .reader = reader};
    return loader->reader->failed ? NULL : actor;
}

static void read_order(tw_loader *loader, const tw_node *node, const tw_model_signal *signal,
                       tw_model_reader *end)
{
    const tw_model *model = loader->model;
    end->signalled = tw_read_choice(loader->reader, node, TW_WORDS("none", "signal"), 0) == 1;
    if (end->signalled && model->tasks[end->task].ecu != model->tasks[signal->writer].ecu)
        tw_refuse(
            loader->reader, node->place,
            "'order: signal' works between the cores of one ECU; between ECUs, use a 'delay'");
    if (end->signalled && end->task == signal->writer)
        tw_refuse(loader->reader, node->place,
                  "a task cannot wait for a signal from itself; remove 'order'");
}

static void read_reader(tw_loader *loader, const tw_node *node, size_t index, size_t position)
{
    tw_reading *reader = loader->reader;
    tw_model_signal *signal = &loader->model->signals[index];
    const tw_node *name = node;
    if (node->kind != TW_NODE_TEXT && tw_check_keys(reader, node, "a task's name, or a reader",
                                                    TW_WORDS("task", "delay", "order")))
        name = tw_require(reader, node, "task");
    const tw_actor *actor = connect(loader, name, index, position);
    if (!actor)
        return;
    tw_model_reader *end = &signal->readers[position];
    *end = (tw_model_reader){
        .place = node->place,
        .task = actor->task,
        .runnable = actor->runnable,
        .every = actor->every,
        .transfer = TW_NONE,
        .delay = tw_read_number(reader, tw_member(node, "delay"), 0, TW_MAX_DELAY, 0)};
    read_order(loader, tw_member(node, "order"), signal, end);
}

/* A reader that is at fault counts as near, and so is refused in its turn. */
static bool is_near(const tw_loader *loader, const tw_node *node, const tw_actor *writer)
{
    const tw_model_task *tasks = loader->model->tasks;
    const tw_node *name = node->kind == TW_NODE_TEXT ? node : tw_member(node, "task");
    size_t actor = tw_read_reference(loader->reader, name, &loader->actor_names);
    return actor == TW_NONE || tasks[loader->actors[actor].task].ecu == tasks[writer->task].ecu;
}

static void read_ends(tw_loader *loader, const tw_node *node, size_t index)
{
    tw_reading *reader = loader->reader;
    tw_model_signal *signal = &loader->model->signals[index];
    const tw_actor *writer = connect(loader, tw_require(reader, node, "writer"), index, TW_NONE);
    const tw_node *readers = tw_read_list(reader, tw_require(reader, node, "readers"));
    if (!writer)
        return;
    signal->writer = writer->task;
    signal->writer_runnable = writer->runnable;
    signal->writer_every = writer->every;
    signal->reader_count = readers->count;
    signal->readers = TW_NEW(reader->arena, tw_model_reader, readers->count);
    for (size_t i = 0; i < readers->count; i++)
        if (is_near(loader, readers->items[i], writer))
            read_reader(loader, readers->items[i], index, signal->near_count++);
    for (size_t i = 0, position = signal->near_count; i < readers->count && !reader->failed; i++)
        if (!is_near(loader, readers->items[i], writer))
            read_reader(loader, readers->items[i], index, position++);
}

static void read_signal(tw_loader *loader, const tw_node *node, size_t index,
                        tw_protocol_name common)
{
    tw_reading *reader = loader->reader;
    tw_model_signal *signal = &loader->model->signals[index];
    if (!tw_check_keys(reader, node, "a signal",
                       TW_WORDS("name", "writer", "readers", "type", "size", "initial", "protocol",
                                "buffers", "require")))
        return;
    const tw_node *protocol = tw_member(node, "protocol");
    signal->name = tw_declare(reader, &loader->signal_names, node);
    signal->place = node->place;
    tw_read_signal_value(reader, node, signal);
    signal->protocol = protocol ? tw_read_protocol(loader, protocol) : common;
    signal->buffers = tw_read_number(reader, tw_member(node, "buffers"), 1, TW_MAX_BUFFERS, 0);
    signal->requires_flow =
        tw_read_choice(reader, tw_member(node, "require"), TW_WORDS("flow", "consistency"), 0) == 0;
    read_ends(loader, node, index);
}

void tw_load_signals(tw_loader *loader)
{
    tw_model *model = loader->model;
    tw_protocol_name common = tw_read_protocol(loader, tw_member(loader->root, "protocol"));
    const tw_node *list = tw_read_list(loader->reader, tw_member(loader->root, "signals"));
    model->protocol = common;
    model->signal_count = list->count;
    model->signals = TW_NEW(loader->reader->arena, tw_model_signal, list->count);
    for (size_t i = 0; i < list->count; i++)
        read_signal(loader, list->items[i], i, common);
}
