/* A file for each task, which does what its body does and is the user's to fill in. */
#include "sim/generate/osek/design.h"

#include <inttypes.h>

typedef struct {
    const tw_osek_design *design;
    size_t task;
    size_t port; /* the next */
    tw_index variables;
    tw_file *declarations, *statements;
    const char *indent;
} skeleton;

static void write_copy(skeleton *self, const tw_model_step *step)
{
    const tw_osek_design *design = self->design;
    const tw_model_signal *signal = &design->model->signals[step->object];
    const char *type = design->signals[step->object];
    bool writes = step->kind == TW_STEP_WRITE;
    const char *variable =
        tw_identifier(design->arena, &self->variables,
                      tw_format(design->arena, "%s_%s", writes ? "out" : "in", type));
    tw_file_print(self->declarations, "    %ssignal_%s %s", writes ? "static " : "", type,
                  variable);
    if (writes && signal->initial)
        tw_file_print(self->declarations, " = %s", tw_osek_initial(design->arena, signal));
    tw_file_print(self->declarations, ";\n");
    tw_file_print(self->statements, "%s%s(&%s);\n", self->indent,
                  design->ports[self->port++].function, variable);
}

static void write_step(skeleton *self, const tw_model_step *step)
{
    const tw_model *model = self->design->model;
    tw_file *file = self->statements;
    if (step->kind == TW_STEP_CALL)
        tw_file_print(file, "%s/* What %s() computes goes here. */\n", self->indent,
                      model->functions[step->object].name);
    if (step->worst > 0)
        tw_file_print(file, "%sSR_WORK_NS(%" PRIu64 ");\n", self->indent,
                      tw_cycles_to_ns(model->ecus, step->worst));
    if (step->kind == TW_STEP_READ || step->kind == TW_STEP_WRITE)
        write_copy(self, step);
    if (step->kind == TW_STEP_LOCK || step->kind == TW_STEP_UNLOCK)
        tw_file_print(file, "%s%sResource(resource_%s);\n", self->indent,
                      step->kind == TW_STEP_LOCK ? "Get" : "Release",
                      self->design->resources[step->object]);
}

/* A runnable's steps, or those of the task itself that stand together. */
static void write_group(skeleton *self, const tw_model_step *first, const tw_model_step *end)
{
    const tw_osek_design *design = self->design;
    if (first->runnable != TW_NONE)
        tw_file_print(
            self->statements, "    /* The runnable %s. */\n",
            tw_comment_text(design->arena, design->model->runnables[first->runnable].name));
    if (first->every > 1)
        tw_file_print(self->statements, "    if (sr_is_due(id_%s, %" PRIu64 ")) {\n",
                      design->tasks[self->task], first->every);
    self->indent = first->every > 1 ? "        " : "    ";
    /* A function that makes its own copies has them after it in the model, but needs its inputs. */
    bool reads_late = false;
    for (const tw_model_step *step = first; step < end; step++)
        reads_late |= step->on_call;
    const tw_model_step *call = reads_late ? first++ : NULL;
    for (; first < end; first++) {
        if (call && first->kind == TW_STEP_WRITE) {
            write_step(self, call);
            call = NULL;
        }
        write_step(self, first);
    }
    if (call)
        write_step(self, call);
    if (end[-1].every > 1)
        tw_file_print(self->statements, "    }\n");
}

static void write_skeleton(const tw_osek_design *design, size_t index, tw_file *file)
{
    const tw_model_task *task = &design->model->tasks[index];
    skeleton self = {design, index, design->first_ports[index],
                     .declarations = tw_file_make(design->arena),
                     .statements = tw_file_make(design->arena)};
    for (size_t first = 0, end = 0; first < task->step_count; first = end) {
        while (end < task->step_count && task->steps[end].runnable == task->steps[first].runnable)
            end++;
        write_group(&self, &task->steps[first], &task->steps[end]);
    }
    tw_file_print(file,
                  "/* One job of the task %s. This file is yours: put your code in place of\n"
                  " * SR_WORK_NS. A job must use each of its ports exactly once. */\n"
                  "#include \"sr_model.h\"\n\nvoid step_%s(void)\n{\n%s%s%s}\n",
                  tw_comment_text(design->arena, task->name), design->tasks[index],
                  self.declarations->text, self.declarations->length ? "\n" : "",
                  self.statements->text);
}

void tw_osek_write_skeletons(const tw_osek_design *design, tw_folder *folder)
{
    for (size_t i = 0; i < design->model->task_count; i++) {
        tw_file *file =
            tw_folder_add(folder, tw_format(design->arena, "task_%s.c", design->tasks[i]));
        file->is_stub = true;
        write_skeleton(design, i, file);
    }
}
