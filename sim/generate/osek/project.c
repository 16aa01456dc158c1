/* The portable OSEK application with one alarm (section 6 of the SR paper). What does not depend on
 * the scenario is copied from kernels/ports/osek. */
#include "sim/base/location.h"
#include "sim/generate/osek/design.h"

#define PORT "kernels/ports/osek/"

static const struct {
    const char *from, *to; /* the second is put before the file's own name */
    bool are_stubs;
    const char *const *names;
} copies[] = {
    {PORT, "", false,
     (const char *const[]){"sr_dispatcher.c", "sr_dispatcher.h", "sr_port.c", "tickwise/target.h",
                           NULL}},
    {PORT "stubs/", "", true,
     (const char *const[]){"board.h", "board.oil", "implementation.oil", "main.c", NULL}},
    {"include/tickwise/", "tickwise/", false,
     (const char *const[]){"buffer.h", "cost.h", "event.h", "lock.h", "plugin.h", "port.h",
                           "sizing.h", NULL}},
};

static bool copy_fixed_files(tw_generation *generation)
{
    tw_arena *arena = generation->arena;
    tw_folder *folder = &generation->folder;
    for (size_t i = 0; i < TW_COUNT(copies); i++) {
        for (const char *const *name = copies[i].names; *name; name++) {
            const char *path = tw_data_path(arena, tw_format(arena, "%s%s", copies[i].from, *name));
            if (!tw_folder_copy(folder, tw_format(arena, "%s%s", copies[i].to, *name), path,
                                generation->diagnostics))
                return false;
            folder->files[folder->file_count - 1]->is_stub = copies[i].are_stubs;
        }
    }
    return true;
}

static bool generate(tw_generation *generation)
{
    const tw_model *model = generation->plan->model;
    tw_osek_design design;
    if (!tw_osek_design_make(generation, &design) || !copy_fixed_files(generation))
        return false;
    if (tw_has_costs(model) && model->ecus->activation != TW_ACTIVATION_DISPATCHER)
        tw_warning(
            generation->diagnostics, model->ecus->place,
            "the buffers are sized without the dispatcher's costs, though the generated code "
            "has one; add 'activation: dispatcher'");
    tw_osek_write_headers(&design, &generation->folder);
    tw_osek_write_skeletons(&design, &generation->folder);
    if (!tw_osek_copy_protocols(generation))
        return false;
    tw_osek_write_tables(&design, &generation->folder);
    tw_osek_write_oil(&design, &generation->folder); /* last, since it lists the C files */
    return true;
}

const tw_target tw_target_osek = {
    .name = "osek",
    .product = "an OSEK application",
    .next_step = "There, fill in the task_*.c files; `tickwise run app.yaml` runs them.",
    .generate = generate,
};
