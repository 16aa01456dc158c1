/* Quantities that rise and fall: the slots of signals in use, the contents of queues, and the
 * budgets of servers. Each has a panel, with its capacity as a dashed line. */
#include "viz/chart/plot.h"

enum { PANEL_POINTS = 60 };

static tw_curve begin_level(const tw_plot *plot, tw_panel *panel, const char *label,
                            const char *limit, double capacity)
{
    tw_series_span(tw_panel_series(panel, (tw_style){limit, TW_DRAW_RULES, TW_GREY, .dashes = 1}),
                   panel->x.low, capacity, panel->x.high, capacity);
    return (tw_curve){
        .plot = plot,
        .series = tw_panel_series(panel, (tw_style){label, TW_DRAW_LINE, .colour = TW_BLUE})};
}

/* An instance needs its slot from its write to the next write or its last read on the writer's ECU,
 * whichever is later. This gives each instant at which the number of such instances changes, and by
 * how much. */
static const char occupancy[] =
    "WITH moments(instance, time_ns, is_write) AS (SELECT 0, 0, 1"
    " UNION ALL SELECT instance, time_ns, 1 FROM writes WHERE signal_id = ?1"
    " UNION ALL SELECT got, time_ns, 0 FROM reads WHERE signal_id = ?1"
    " AND task_id IN (SELECT task_id FROM readers JOIN tasks USING (task_id) WHERE signal_id = ?1"
    " AND ecu_id = (SELECT ecu_id FROM signals JOIN tasks USING (task_id) WHERE signal_id = ?1))),"
    " instances AS (SELECT min(time_ns) FILTER (WHERE is_write) AS born, max(time_ns) AS needed,"
    " instance FROM moments GROUP BY instance HAVING born IS NOT NULL),"
    " lives AS (SELECT born, max(needed, lead(born) OVER (ORDER BY instance)) AS died FROM "
    "instances)"
    " SELECT time_ns, sum(change) FROM (SELECT born AS time_ns, 1 AS change FROM lives"
    " UNION ALL SELECT died, -1 FROM lives) WHERE time_ns < ?2 GROUP BY time_ns ORDER BY time_ns";

static tw_panel *count_panel(const tw_plot *plot, const char *name, const char *kind,
                             const char *unit)
{
    tw_panel *panel = tw_plot_time_panel(plot, PANEL_POINTS);
    panel->title = tw_format(plot->chart->arena, "%s (%s)", name, kind);
    panel->y = (tw_axis){.label = unit, .whole = true};
    return panel;
}

static void draw_signal(const tw_plot *plot, size_t index)
{
    const tw_traced_signal *signal = &plot->system->signals[index];
    tw_panel *panel = count_panel(plot, signal->name, signal->protocol, "slots");
    tw_curve curve = begin_level(plot, panel, "in use", "allocated", (double)signal->buffers);
    int64_t level = 0;
    for (tw_rows rows = TW_QUERY(plot->trace, occupancy, index, plot->to_ns); tw_next_row(rows);) {
        level += tw_row_signed(rows, 1);
        tw_curve_step(&curve, tw_row_number(rows, 0), (double)level);
    }
    tw_curve_end(&curve);
}

static void draw_object(const tw_plot *plot, size_t index)
{
    const tw_traced_object *object = &plot->system->objects[index];
    tw_panel *panel = count_panel(plot, object->name, object->kind, "level");
    tw_curve curve = begin_level(plot, panel, "holds", "capacity", (double)object->capacity);
    tw_curve_step(&curve, 0, 0);
    tw_rows rows = TW_QUERY(plot->trace,
                            "SELECT time_ns, level FROM levels WHERE object_id = ? AND time_ns < ?"
                            " ORDER BY time_ns, id",
                            index, plot->to_ns);
    while (tw_next_row(rows))
        tw_curve_step(&curve, tw_row_number(rows, 0), (double)tw_row_number(rows, 1));
    tw_curve_end(&curve);
}

const char *tw_plot_buffers(const tw_plot *plot)
{
    const tw_traced_system *system = plot->system;
    size_t count = 0;
    for (size_t i = 0; i < system->signal_count; i++)
        if (tw_plot_shows(plot, system->signals[i].name) && ++count <= TW_MOST_PANELS)
            draw_signal(plot, i);
    for (size_t i = 0; i < system->object_count; i++)
        if (system->objects[i].capacity != TW_NEVER &&
            tw_plot_shows(plot, system->objects[i].name) && ++count <= TW_MOST_PANELS)
            draw_object(plot, i);
    return tw_plot_check_count(plot, count, TW_MOST_PANELS, "signals or queues");
}

/* Takes the curve from the last change of the budget up to the time. */
static void drain(tw_curve *curve, uint64_t since_ns, uint64_t budget_ns, uint64_t time_ns,
                  double unit_ns)
{
    uint64_t spent = tw_min(budget_ns, time_ns - since_ns);
    tw_curve_slope(curve, since_ns + spent, (double)(budget_ns - spent) / unit_ns);
}

static void draw_budget(tw_curve *curve, size_t server, double unit_ns)
{
    const tw_plot *plot = curve->plot;
    uint64_t since_ns = 0, draining_ns = 0;
    tw_rows rows = TW_QUERY(plot->trace,
                            "SELECT time_ns, budget_ns, draining FROM budgets WHERE server_id = ?"
                            " AND time_ns < ? ORDER BY time_ns, id",
                            server, plot->to_ns);
    while (tw_next_row(rows)) {
        uint64_t time_ns = tw_row_number(rows, 0), budget_ns = tw_row_number(rows, 1);
        if (draining_ns)
            drain(curve, since_ns, draining_ns, time_ns, unit_ns);
        tw_curve_step(curve, time_ns, (double)budget_ns / unit_ns);
        since_ns = time_ns;
        draining_ns = tw_row_number(rows, 2) ? budget_ns : 0;
    }
    if (draining_ns)
        drain(curve, since_ns, draining_ns, plot->to_ns, unit_ns);
    tw_curve_end(curve);
}

static void shade(const tw_plot *plot, tw_panel *panel, size_t server, double top)
{
    static const struct {
        tw_style style;
        const char *spans;
    } shades[] = {
        {{"overrun", TW_DRAW_TINTED, .colour = TW_RED},
         "SELECT start_ns, end_ns FROM spans WHERE kind = 'overrun' AND task_id IS NULL"
         " AND object_id = ? ORDER BY 1"},
        {{"self-blocked", TW_DRAW_TINTED, .colour = TW_YELLOW},
         "SELECT start_ns, end_ns FROM spans WHERE kind = 'self-blocked'"
         " AND task_id IN (SELECT task_id FROM tasks WHERE server_id = ?) ORDER BY 1"},
    };
    for (size_t i = 0; i < TW_COUNT(shades); i++) {
        tw_series *series = tw_panel_series(panel, shades[i].style);
        for (tw_rows rows = TW_QUERY(plot->trace, shades[i].spans, server); tw_next_row(rows);)
            tw_plot_box(plot, series, tw_row_number(rows, 0), tw_row_number(rows, 1), 0, top);
    }
}

static void draw_server(const tw_plot *plot, size_t index)
{
    const tw_traced_server *server = &plot->system->servers[index];
    tw_axis_unit unit = tw_axis_unit_for((double)server->budget_ns);
    double full = (double)server->budget_ns / unit.ns;
    tw_panel *panel = tw_plot_time_panel(plot, PANEL_POINTS);
    panel->title = tw_format(panel->arena, "%s (%s)", server->name, server->kind);
    panel->y.label = tw_format(panel->arena, "budget (%s)", unit.name);
    shade(plot, panel, index, full);
    tw_curve curve = begin_level(plot, panel, "budget left", "full budget", full);
    draw_budget(&curve, index, unit.ns);
}

const char *tw_plot_budgets(const tw_plot *plot)
{
    size_t count = 0;
    for (size_t i = 0; i < plot->system->server_count; i++)
        if (tw_plot_shows(plot, plot->system->servers[i].name) && ++count <= TW_MOST_PANELS)
            draw_server(plot, i);
    return tw_plot_check_count(plot, count, TW_MOST_PANELS, "servers");
}
