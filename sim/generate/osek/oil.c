/* app.oil, and what Tickwise needs to run it. */
#include "sim/base/text.h"
#include "sim/generate/osek/design.h"

#include <inttypes.h>

static bool needs_resource(const tw_model *model, size_t index, size_t resource)
{
    const tw_model_resource *wanted = &model->resources[resource];
    return tw_task_locks(&model->tasks[index], resource) ||
           (wanted->has_ceiling && wanted->ceiling_task == index);
}

static bool all_preemptible(const tw_model *model)
{
    for (size_t i = 0; i < model->task_count; i++)
        if (!model->tasks[i].preemptible)
            return false;
    return true;
}

static void write_timer(const tw_osek_design *design, tw_file *file)
{
    tw_file_print(file,
                  "    /* A tick must last %" PRIu64 " ns. */\n"
                  "    COUNTER SystemCounter {\n"
                  "        MAXALLOWEDVALUE = %" PRIu64 ";\n"
                  "        TICKSPERBASE = 1;\n"
                  "        MINCYCLE = 1;\n",
                  design->tick_ns, tw_max(design->ticks_a_row, UINT16_MAX));
    tw_file_print(file,
                  "    };\n\n"
                  "    ALARM sr_alarm {\n"
                  "        COUNTER = SystemCounter;\n"
                  "        ACTION = ACTIVATETASK { TASK = sr_dispatcher; };\n"
                  "        AUTOSTART = TRUE { ALARMTIME = %" PRIu64 "; CYCLETIME = %" PRIu64
                  "; APPMODE = sr_mode; };\n"
                  "    };\n\n"
                  "    TASK sr_dispatcher {\n"
                  "        PRIORITY = %u;\n"
                  "        SCHEDULE = NON;\n"
                  "        ACTIVATION = 1;\n"
                  "        AUTOSTART = TRUE { APPMODE = sr_mode; };\n"
                  "    };\n\n",
                  design->ticks_a_row, design->ticks_a_row, design->plan->cores->task_levels + 1);
}

static void write_task(const tw_osek_design *design, size_t index, bool grouped, tw_file *file)
{
    const tw_model *model = design->model;
    tw_file_print(file,
                  "    TASK task_%s {\n"
                  "        PRIORITY = %u;\n"
                  "        SCHEDULE = FULL;\n"
                  "        ACTIVATION = %zu;\n"
                  "        AUTOSTART = FALSE;\n",
                  design->tasks[index], design->plan->task_plans[index].level + 1,
                  model->tasks[index].activations);
    for (size_t i = 0; i < model->resource_count; i++)
        if (needs_resource(model, index, i))
            tw_file_print(file, "        RESOURCE = resource_%s;\n", design->resources[i]);
    if (grouped && (!model->tasks[index].preemptible || design->plan->cores->tasks[0] == index))
        tw_file_print(file, "        RESOURCE = sr_no_preemption;\n");
    tw_file_print(file, "    };\n\n");
}

static void write_scenario(const tw_osek_design *design, tw_folder *folder)
{
    const tw_model *model = design->model;
    size_t count = folder->file_count;
    tw_file *file = tw_folder_add(folder, "app.yaml");
    tw_file_print(file,
                  "# " TW_GENERATED_NOTICE "\n"
                  "description: Runs the generated application, with its scenario's deadlines.\n"
                  "oil: app.oil\ninclude: [.]\nduration: %" PRIu64 "ns\napplication:\n",
                  model->duration_ns);
    for (size_t i = 0; i < count; i++)
        if (tw_ends_with(folder->files[i]->name, ".c"))
            tw_file_print(file, "  - %s\n", folder->files[i]->name);
    tw_file_print(file, "tasks:\n");
    for (size_t i = 0; i < model->task_count; i++)
        if (model->tasks[i].deadline != TW_NEVER)
            tw_file_print(file, "  - {name: task_%s, deadline: %" PRIu64 "ns}\n", design->tasks[i],
                          tw_cycles_to_ns(model->ecus, model->tasks[i].deadline));
}

/* Standard OIL cannot say how long a tick is, so that stays out of app.oil. */
static void write_implementation(const tw_osek_design *design, tw_file *file)
{
    tw_file_print(file,
                  "/* " TW_GENERATED_NOTICE " */\n"
                  "IMPLEMENTATION tickwise {\n"
                  "    COUNTER { FLOAT SECONDSPERTICK = %" PRIu64 ".%09" PRIu64 "; };\n"
                  "};\n",
                  design->tick_ns / TW_NS_PER_SECOND, design->tick_ns % TW_NS_PER_SECOND);
}

void tw_osek_write_oil(const tw_osek_design *design, tw_folder *folder)
{
    const tw_model *model = design->model;
    tw_file *file = tw_folder_add(folder, "app.oil");
    tw_file_print(file,
                  "/* " TW_GENERATED_NOTICE " */\n"
                  "OIL_VERSION = \"2.5\";\n\n"
                  "#include \"implementation.oil\"\n\n"
                  "CPU sr_cpu {\n"
                  "    OS sr_os { POSTTASKHOOK = %s; };\n"
                  "    APPMODE sr_mode {};\n\n",
                  design->uses_hook ? "TRUE" : "FALSE");
    write_timer(design, file);
    bool grouped = !all_preemptible(model);
    for (size_t i = 0; i < model->task_count; i++)
        write_task(design, i, grouped, file);
    for (size_t i = 0; i < model->resource_count; i++)
        tw_file_print(file, "    RESOURCE resource_%s { RESOURCEPROPERTY = STANDARD; };\n\n",
                      design->resources[i]);
    if (grouped)
        tw_file_print(file, "    /* Unlike SCHEDULE = NON, this lets the dispatcher in. */\n"
                            "    RESOURCE sr_no_preemption { RESOURCEPROPERTY = INTERNAL; };\n\n");
    tw_file_print(file, "#include \"board.oil\"\n};\n");
    write_implementation(design, tw_folder_add(folder, "tickwise.oil"));
    write_scenario(design, folder);
}
