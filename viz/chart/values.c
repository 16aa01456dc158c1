/* What the user's functions have written, beside what the zero-time model gives. Both are drawn at
 * the writer's releases, so the curves coincide exactly if the values do. */
#include "viz/chart/plot.h"

#include <math.h>

enum { PANEL_POINTS = 90 };

static const tw_style styles[] = {{"run", TW_DRAW_LINE, .colour = TW_ORANGE},
                                  {"zero-time model", TW_DRAW_LINE, .colour = TW_BLUE}};

enum { SIGNAL, ELEMENT, NAME, IS_ARRAY };
static const char elements[] =
    "SELECT signal_id, element, signal, max(element) OVER (PARTITION BY signal_id) > 0"
    " FROM signal_values WHERE instance = 0 AND typeof(value) != 'blob' ORDER BY 1, 2";

/* The axis could not span much more. */
#define FARTHEST 1e300

static void draw_element(const tw_plot *plot, tw_rows element)
{
    tw_panel *panel = tw_plot_time_panel(plot, PANEL_POINTS);
    panel->title = tw_row_copy(element, NAME);
    if (tw_row_number(element, IS_ARRAY))
        panel->title = tw_format(panel->arena, "%s[%ju]", panel->title,
                                 (uintmax_t)tw_row_number(element, ELEMENT));
    panel->y.label = "value";
    tw_curve curves[TW_COUNT(styles)];
    for (size_t i = 0; i < TW_COUNT(styles); i++)
        curves[i] = (tw_curve){.plot = plot, .series = tw_panel_series(panel, styles[i])};
    tw_rows rows =
        TW_QUERY(plot->trace,
                 "SELECT value, model_value, release_ns FROM signal_values WHERE signal_id = ?"
                 " AND element = ? AND release_ns < ? ORDER BY instance",
                 tw_row_number(element, SIGNAL), tw_row_number(element, ELEMENT), plot->to_ns);
    while (tw_next_row(rows))
        for (size_t i = 0; i < TW_COUNT(styles); i++)
            if (fabs(tw_row_real(rows, (int)i)) < FARTHEST)
                tw_curve_step(&curves[i], tw_row_number(rows, 2), tw_row_real(rows, (int)i));
    for (size_t i = 0; i < TW_COUNT(styles); i++)
        tw_curve_end(&curves[i]);
}

const char *tw_plot_values(const tw_plot *plot)
{
    size_t count = 0;
    for (tw_rows rows = tw_query(plot->trace, elements); tw_next_row(rows);)
        if (tw_plot_shows(plot, tw_row_text(rows, NAME)) && ++count <= TW_MOST_PANELS)
            draw_element(plot, rows);
    return tw_plot_check_count(plot, count, TW_MOST_PANELS,
                               "values of C functions in signals with a 'type'");
}
