#include "sim/trace/slices.h"

#include "sim/trace/schema.h"

/* Totals are noted after this many slices of a core; less often if it has many tasks, so that they
 * stay a small part of the file. */
enum { LEAST_STRIDE = 256, STRIDE_PER_TASK = 4 };

typedef struct {
    uint64_t ns[TW_SLICE_IDLE + 1];
    bool changed;
} usage;

typedef struct {
    usage total;
    uint64_t count, noted_count, end_ns;
    size_t *tasks, task_count;
} core_log;

struct tw_slices {
    const tw_model *model;
    tw_batch rows, core_usage, task_usage;
    core_log *cores;
    usage *tasks;
};

tw_slices *tw_slices_create(tw_store *store, const tw_model *model)
{
    tw_slices *slices = TW_NEW(store->arena, tw_slices, 1);
    *slices = (tw_slices){.model = model,
                          .rows = tw_batch_make(store, "_slice", 5),
                          .core_usage = tw_batch_make(store, "_core_usage", 6),
                          .task_usage = tw_batch_make(store, "_task_usage", 5),
                          .cores = TW_NEW(store->arena, core_log, model->core_count),
                          .tasks = TW_NEW(store->arena, usage, model->task_count)};
    for (size_t task = 0; task < model->task_count; task++) {
        core_log *core = &slices->cores[tw_task_core(model, task)];
        *TW_APPEND(store->arena, core->tasks, core->task_count) = task;
    }
    return slices;
}

static void note_totals(tw_slices *slices, size_t number)
{
    core_log *core = &slices->cores[number];
    const uint64_t *ns = core->total.ns;
    core->noted_count = core->count;
    TW_BATCH_ADD(&slices->core_usage, number, core->end_ns, tw_row_key(number, core->count),
                 ns[TW_SLICE_TASK], ns[TW_SLICE_KERNEL], ns[TW_SLICE_SPIN]);
    for (size_t i = 0; i < core->task_count; i++) {
        usage *task = &slices->tasks[core->tasks[i]];
        if (task->changed)
            TW_BATCH_ADD(&slices->task_usage, core->tasks[i], core->end_ns, task->ns[TW_SLICE_TASK],
                         task->ns[TW_SLICE_KERNEL], task->ns[TW_SLICE_SPIN]);
        task->changed = false;
    }
}

void tw_slices_add(tw_slices *slices, const tw_slice_row *row)
{
    core_log *core = &slices->cores[row->core];
    uint64_t length = row->end_ns - row->start_ns;
    uint64_t doing = (row->task == TW_NONE ? 0 : 4 * (row->task + 1)) + row->kind;
    TW_BATCH_ADD(&slices->rows, tw_row_key(row->core, ++core->count), doing, row->job,
                 row->start_ns, length);
    core->end_ns = row->end_ns;
    core->total.ns[row->kind] += length;
    if (row->task != TW_NONE) {
        slices->tasks[row->task].ns[row->kind] += length;
        slices->tasks[row->task].changed = true;
    }
    if (core->count - core->noted_count >= tw_max(LEAST_STRIDE, STRIDE_PER_TASK * core->task_count))
        note_totals(slices, row->core);
}

void tw_slices_finish(tw_slices *slices)
{
    for (size_t i = 0; i < slices->model->core_count; i++)
        if (slices->cores[i].count > slices->cores[i].noted_count)
            note_totals(slices, i);
    tw_batch_flush(&slices->rows);
    tw_batch_flush(&slices->core_usage);
    tw_batch_flush(&slices->task_usage);
}
