/* The data age and the reaction time of each effect of a chain, beside the zero-time model's worst
 * and the limit. */
#include "viz/chart/plot.h"

enum { PANEL_POINTS = 80 };

#define EFFECTS(column)                                                                            \
    "SELECT effect_ns, " column " FROM latencies WHERE chain_id = ? AND effect_ns >= ?"            \
    " AND effect_ns < ? AND " column " IS NOT NULL ORDER BY effect_ns"

static const struct {
    tw_style style;
    const char *model, *limit; /* their labels */
    const char *effects;
} measures[] = {
    {{"data age", TW_DRAW_POINTS, TW_BLUE, TW_MARKER_DISC, 0},
     "model's age",
     "age limit",
     EFFECTS("age_ns")},
    {{"reaction time", TW_DRAW_POINTS, TW_ORANGE, TW_MARKER_UP, 0},
     "model's reaction",
     "reaction limit",
     EFFECTS("reaction_ns")},
};

enum { ID, NAME, LONGEST, MODELS, LIMITS = MODELS + TW_COUNT(measures) };
static const char chains[] =
    "SELECT chain_id, chain, max(ifnull(age_ns, 0), ifnull(reaction_ns, 0)), model_age_ns,"
    " model_reaction_ns, max_age_ns, max_reaction_ns FROM chains ORDER BY chain_id";

static void draw_level(tw_panel *panel, tw_style style, uint64_t ns, double unit_ns)
{
    if (ns != TW_NEVER)
        tw_series_span(tw_panel_series(panel, style), panel->x.low, (double)ns / unit_ns,
                       panel->x.high, (double)ns / unit_ns);
}

static void draw_chain(const tw_plot *plot, tw_rows chain)
{
    tw_axis_unit unit = tw_axis_unit_for((double)tw_row_number(chain, LONGEST));
    tw_panel *panel = tw_plot_time_panel(plot, PANEL_POINTS);
    panel->title = tw_row_copy(chain, NAME);
    panel->y.label = tw_format(panel->arena, "latency (%s)", unit.name);
    for (size_t i = 0; i < TW_COUNT(measures); i++) {
        uint32_t colour = measures[i].style.colour;
        tw_curve curve = {.plot = plot, .series = tw_panel_series(panel, measures[i].style)};
        tw_rows rows = TW_QUERY(plot->trace, measures[i].effects, tw_row_number(chain, ID),
                                plot->from_ns, plot->to_ns);
        while (tw_next_row(rows))
            tw_curve_slope(&curve, tw_row_number(rows, 0),
                           (double)tw_row_number(rows, 1) / unit.ns);
        tw_curve_stop(&curve);
        draw_level(panel, (tw_style){measures[i].model, TW_DRAW_RULES, colour, .dashes = 2},
                   tw_row_number(chain, MODELS + (int)i), unit.ns);
        draw_level(panel, (tw_style){measures[i].limit, TW_DRAW_RULES, .colour = colour},
                   tw_row_number(chain, LIMITS + (int)i), unit.ns);
    }
}

const char *tw_plot_latencies(const tw_plot *plot)
{
    size_t count = 0;
    for (tw_rows rows = tw_query(plot->trace, chains); tw_next_row(rows);)
        if (tw_plot_shows(plot, tw_row_text(rows, NAME)) && ++count <= TW_MOST_PANELS)
            draw_chain(plot, rows);
    return tw_plot_check_count(plot, count, TW_MOST_PANELS, "chains");
}
