/* Where the cores' time went, and which cost points took the kernel's part of it. */
#include "sim/base/text.h"
#include "viz/chart/plot.h"

#include <math.h>

static void draw_cores(const tw_plot *plot)
{
    static const tw_style parts[] = {{"tasks", TW_DRAW_TINTED, .colour = TW_SKY},
                                     {"spinning", .colour = TW_ORANGE},
                                     {"all overhead", .colour = TW_BLACK}};
    tw_arena *arena = plot->chart->arena;
    tw_panel *panel = tw_chart_rows(plot->chart, plot->system->core_count);
    panel->x = (tw_axis){.label = "share of the core's time (%)", .high = 100};
    for (size_t core = 0; core < plot->system->core_count; core++) {
        double y = (double)core, x = 0;
        tw_panel_tick(panel, &panel->y, y, tw_core_label(arena, plot->system, core));
        tw_rows row = TW_QUERY(plot->trace,
                               "SELECT max(task_ns), max(spin_ns), max(kernel_ns) FROM core_usage"
                               " WHERE core = ? GROUP BY core",
                               core);
        bool found = tw_next_row(row);
        for (size_t i = 0; found && i < TW_COUNT(parts); i++) {
            double share = 100 * (double)tw_row_number(row, (int)i) / (double)plot->trace->end_ns;
            if (share > 0)
                tw_series_span(tw_panel_series(panel, parts[i]), x, y - 0.35, x + share, y + 0.35);
            x += share;
        }
    }
}

static void draw_costs(const tw_plot *plot, size_t count)
{
    tw_arena *arena = plot->chart->arena;
    double capacity_ns = (double)plot->trace->end_ns * (double)plot->system->core_count;
    tw_panel *panel = tw_chart_rows(plot->chart, count);
    panel->x.label = "share of all cores' time (%)";
    tw_rows rows = tw_query(plot->trace, "SELECT key, kind, calls, total_ns FROM costs"
                                         " WHERE total_ns > 0 ORDER BY total_ns DESC, key");
    for (size_t row = 0; tw_next_row(rows); row++) {
        double y = (double)row, share = 100 * (double)tw_row_number(rows, 3) / capacity_ns;
        const char *calls = tw_counted(arena, tw_row_number(rows, 2), "call");
        tw_panel_tick(panel, &panel->y, y, tw_row_text(rows, 0));
        tw_series_span(tw_panel_series(panel, tw_cost_style(tw_row_text(rows, 1))), 0, y - 0.35,
                       share, y + 0.35);
        tw_panel_caption(panel, share, y, TW_ALIGN_LEFT,
                         tw_format(arena, "%.3g%% in %s", share, calls));
        panel->x.high = fmax(panel->x.high, 1.4 * share);
    }
}

const char *tw_plot_overhead(const tw_plot *plot)
{
    const char *refusal =
        tw_plot_check_count(plot, plot->system->core_count, TW_MOST_LANES, "cores");
    if (refusal)
        return refusal;
    draw_cores(plot);
    tw_rows row = tw_query(plot->trace, "SELECT count(*) FROM costs WHERE total_ns > 0");
    size_t count = tw_next_row(row) ? tw_row_number(row, 0) : 0;
    if (count)
        draw_costs(plot, count);
    else
        plot->chart->footnote =
            "The CPU of this run charges nothing; the key 'cpu' names a cost table.";
    return NULL;
}
