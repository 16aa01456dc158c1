/* sr_tables.c: the constant tables, the buffers, and the tasks' entries. */
#include "sim/generate/osek/design.h"
#include "sim/model/clock.h"

#include <inttypes.h>

/* TW_NOBODY differs with the width of a word. */
static const char *word_text(tw_arena *arena, tw_word word)
{
    return word == TW_NOBODY ? "TW_NOBODY" : tw_format(arena, "%u", word);
}

static void write_arrays(const tw_osek_design *design, size_t index, tw_file *file)
{
    const tw_signal_plan *plan = &design->plan->signals[index];
    const tw_channel *channel = &plan->shape.channel;
    const char *name = design->signals[index];
    tw_file_print(file, "static signal_%s slots_%s[%u];\n", name, name, channel->buffers);
    if (plan->state_words)
        tw_file_print(file, "static tw_word state_%s[%zu];\n", name, plan->state_words);
    if (design->model->signals[index].initial)
        tw_file_print(file, "static const signal_%s initial_%s = %s;\n", name, name,
                      tw_osek_initial(design->arena, &design->model->signals[index]));
    if (channel->reader_count)
        tw_file_print(file, "static const tw_reader readers_%s[] = {\n", name);
    for (tw_word i = 0; i < channel->reader_count; i++) {
        const tw_reader *reader = &channel->readers[i];
        tw_file_print(file,
                      "    {.delay = %u, .instances = %u, .outranks_writer = %d, "
                      ".yields_to_writer = %d},\n%s",
                      reader->delay, reader->instances, reader->outranks_writer,
                      reader->yields_to_writer, i + 1 == channel->reader_count ? "};\n" : "");
    }
    if (channel->constant_count)
        tw_file_print(file, "static const tw_word constants_%s[] = {\n", name);
    for (size_t i = 0; i < channel->constant_count; i++)
        tw_file_print(file, "    %s,\n%s", word_text(design->arena, channel->constants[i]),
                      i + 1 == channel->constant_count ? "};\n" : "");
}

static void write_channel(const tw_osek_design *design, size_t index, tw_file *file)
{
    const tw_signal_plan *plan = &design->plan->signals[index];
    const tw_channel *channel = &plan->shape.channel;
    const char *name = design->signals[index], *ops = plan->protocol->ops_symbol;
    tw_file_print(file, "/* The signal %s, under %s. */\nextern const tw_buffer_ops %s;\n",
                  tw_comment_text(design->arena, design->model->signals[index].name),
                  plan->protocol->name, ops);
    write_arrays(design, index, file);
    tw_file_print(file,
                  "static const tw_channel channel_%s = {\n    .ops = &%s,\n"
                  "    .slots = (uint8_t *)slots_%s,\n    .slot_size = sizeof(signal_%s),\n"
                  "    .size = sizeof(signal_%s),\n    .buffers = %u,\n"
                  "    .writer_instances = %u,\n    .id = %u,\n",
                  name, ops, name, name, name, channel->buffers, channel->writer_instances,
                  channel->id);
    if (plan->state_words)
        tw_file_print(file, "    .state = state_%s,\n", name);
    if (channel->reader_count)
        tw_file_print(file, "    .readers = readers_%s,\n    .reader_count = %u,\n", name,
                      channel->reader_count);
    if (channel->constant_count)
        tw_file_print(file, "    .constants = constants_%s,\n    .constant_count = %zu,\n", name,
                      channel->constant_count);
    tw_file_print(file, "};\n\n");
}

static void write_lists(const tw_osek_design *design, tw_file *file)
{
    const tw_model *model = design->model;
    tw_file_print(file, "const sr_signal sr_signals[] = {\n");
    for (size_t i = 0; i < model->signal_count; i++)
        tw_file_print(file, "    {&channel_%s, %s},\n", design->signals[i],
                      model->signals[i].initial
                          ? tw_format(design->arena, "&initial_%s", design->signals[i])
                          : "NULL");
    tw_file_print(file, "    {NULL, NULL},\n};\n\nconst sr_port sr_ports[SR_PORT_COUNT + 1] = {\n");
    for (size_t i = 0; i < design->port_count; i++) {
        const tw_osek_port *port = &design->ports[i];
        const tw_model_step *copy = port->copy;
        tw_file_print(file, "    {&channel_%s, %" PRIu64 ", id_%s, %s},\n",
                      design->signals[copy->object], copy->every, design->tasks[port->task],
                      word_text(design->arena,
                                copy->kind == TW_STEP_READ ? (tw_word)copy->reader : TW_NOBODY));
    }
    tw_file_print(file, "    {NULL, 1, SR_TASK_COUNT, TW_NOBODY},\n};\n\n"
                        "const sr_task sr_tasks[SR_TASK_COUNT] = {\n");
    for (size_t i = 0; i < model->task_count; i++)
        tw_file_print(file, "    [id_%s] = {%" PRIu64 ", %zu},\n", design->tasks[i],
                      design->cycles[i], design->first_ports[i]);
    tw_file_print(file, "};\n\n");
}

static void write_rows(const tw_osek_design *design, tw_file *file)
{
    const tw_dispatch_table *table = design->table;
    tw_file_print(file, "const sr_task_id sr_table[SR_TABLE_SIZE] = {\n");
    for (size_t entry = 0, row = 0; entry < table->size; entry++, row++) {
        tw_file_print(file, "    /* %s */",
                      tw_cycles_text(design->model->ecus, row * table->period).text);
        for (; table->rows[entry] != TW_NOBODY; entry++)
            tw_file_print(file, " id_%s,", design->tasks[table->rows[entry]]);
        tw_file_print(file, " SR_TASK_COUNT,\n");
    }
    tw_file_print(file, "};\n\n");
}

static void write_entries(const tw_osek_design *design, tw_file *file)
{
    size_t count = design->model->task_count;
    tw_file_print(file,
                  "/* A kernel's names for tasks need not be constants, so no table can hold "
                  "them. */\nStatusType sr_activate(sr_task_id task)\n{\n    switch (task) {\n");
    for (size_t i = 0; i < count; i++)
        tw_file_print(file, "    case id_%s:\n        return ActivateTask(task_%s);\n",
                      design->tasks[i], design->tasks[i]);
    tw_file_print(file, "    default:\n        return E_OS_ID;\n    }\n}\n");
    for (size_t i = 0; i < count; i++)
        tw_file_print(
            file, "\nTASK(task_%s)\n{\n    sr_run_job(id_%s, step_%s);\n    TerminateTask();\n}\n",
            design->tasks[i], design->tasks[i], design->tasks[i]);
}

void tw_osek_write_tables(const tw_osek_design *design, tw_folder *folder)
{
    tw_file *file = tw_folder_add(folder, "sr_tables.c");
    tw_file_print(file, "/* " TW_GENERATED_NOTICE " */\n#include \"sr_model.h\"\n\n");
    for (size_t i = 0; i < design->model->signal_count; i++)
        write_channel(design, i, file);
    write_lists(design, file);
    write_rows(design, file);
    write_entries(design, file);
}
