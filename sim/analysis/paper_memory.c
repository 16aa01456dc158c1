#include "sim/analysis/paper_memory.h"

#include "sim/model/releases.h"

#include <string.h>

/* The chars for each task (NT), output (SysNOP), input (SysNIP) and buffer (SysNB). */
typedef struct {
    const char *protocol;
    uint64_t task, output, input, buffer;
} formula;

static const formula table_8[] = {
    {"ltdbp", 6, 6, 6, 1},
    {"ctdbp", 7, 6, 5, 1},
    {"tccp", 5, 4, 3, 0},
};

static const formula *formula_for(const tw_plan *plan)
{
    const tw_model *model = plan->model;
    if (model->core_count > 1 || model->signal_count == 0)
        return NULL;
    for (size_t i = 0; i < model->task_count; i++)
        if (!tw_task_is_periodic(&model->tasks[i]))
            return NULL;
    for (size_t i = 1; i < model->signal_count; i++)
        if (plan->signals[i].protocol != plan->signals[0].protocol)
            return NULL;
    for (size_t i = 0; i < TW_COUNT(table_8); i++)
        if (strcmp(table_8[i].protocol, plan->signals[0].protocol->name) == 0)
            return &table_8[i];
    return NULL;
}

/* 2 * LCMR + TSize + 1, with the rates divided by their greatest common divisor. */
static uint64_t dispatcher_chars(const tw_model *model)
{
    uint64_t base = model->tasks[0].period, cycle = base;
    for (size_t i = 1; i < model->task_count; i++) {
        base = tw_gcd(base, model->tasks[i].period);
        cycle = tw_lcm(cycle, model->tasks[i].period);
        if (cycle == TW_NEVER)
            return TW_NEVER;
    }
    uint64_t chars = tw_add(tw_multiply(2, cycle / base), 1);
    for (size_t i = 0; i < model->task_count; i++)
        chars = tw_add(chars, cycle / model->tasks[i].period);
    return chars;
}

bool tw_paper_memory_of(const tw_plan *plan, tw_paper_memory *memory)
{
    const tw_model *model = plan->model;
    const formula *each = formula_for(plan);
    if (!each)
        return false;
    *memory =
        (tw_paper_memory){.protocol = each->protocol, .chars = each->task * model->task_count};
    for (size_t i = 0; i < model->signal_count; i++) {
        uint64_t buffers = plan->signals[i].shape.channel.buffers;
        memory->chars +=
            each->output + each->input * model->signals[i].reader_count + each->buffer * buffers;
        memory->messages += buffers + 1;
        memory->message_bytes += (buffers + 1) * model->signals[i].size;
    }
    memory->chars = tw_add(memory->chars, dispatcher_chars(model));
    return true;
}
