#include "viz/chart/lanes.h"

#include "sim/base/indices.h"

#include <stdlib.h>

static int from_top_down(const void *one, const void *other, void *context)
{
    const tw_traced_system *system = context;
    size_t first = *(const size_t *)one, second = *(const size_t *)other;
    const tw_traced_task *a = &system->tasks[first], *b = &system->tasks[second];
    if (a->core != b->core)
        return a->core < b->core ? -1 : 1;
    if (a->server != b->server)
        return a->server < b->server ? -1 : 1;
    if (a->priority != b->priority)
        return a->priority > b->priority ? -1 : 1;
    return first < second ? -1 : 1;
}

static size_t add_lane(tw_chart_lanes *lanes, tw_panel *panel, const char *name)
{
    tw_panel_tick(panel, &panel->y, (double)lanes->count, name);
    return lanes->count++;
}

static size_t add_heading(tw_chart_lanes *lanes, tw_panel *panel, const char *name)
{
    double y = (double)lanes->count;
    tw_series_span(tw_panel_series(panel, (tw_style){.colour = TW_PALE}), panel->x.low, y - 0.45,
                   panel->x.high, y + 0.45);
    return add_lane(lanes, panel, name);
}

tw_chart_lanes tw_chart_lanes_make(const tw_plot *plot, tw_panel *panel)
{
    const tw_traced_system *system = plot->system;
    tw_arena *arena = panel->arena;
    tw_chart_lanes lanes = {.of_core = tw_no_indices(arena, system->core_count),
                            .of_server = tw_no_indices(arena, system->server_count),
                            .of_task = tw_no_indices(arena, system->task_count)};
    size_t *shown = TW_NEW(arena, size_t, system->task_count), count = 0;
    for (size_t task = 0; task < system->task_count; task++)
        if (tw_plot_shows(plot, system->tasks[task].name))
            shown[count++] = task;
    qsort_r(shown, count, sizeof *shown, from_top_down, (void *)system);
    for (size_t i = 0; i < count; i++) {
        const tw_traced_task *task = &system->tasks[shown[i]];
        if (lanes.of_core[task->core] == TW_NONE)
            lanes.of_core[task->core] =
                add_heading(&lanes, panel, tw_core_label(arena, system, task->core));
        if (task->server != TW_NONE && lanes.of_server[task->server] == TW_NONE)
            lanes.of_server[task->server] = add_heading(
                &lanes, panel, tw_format(arena, "server %s", system->servers[task->server].name));
        lanes.of_task[shown[i]] = add_lane(&lanes, panel, task->name);
    }
    panel->y.low = (double)lanes.count - 0.4;
    panel->y.high = -0.6;
    return lanes;
}
