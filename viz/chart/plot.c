#include "viz/chart/plot.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

bool tw_plot_shows(const tw_plot *plot, const char *name)
{
    for (size_t i = 0; i < plot->only_count; i++)
        if (strcmp(plot->only[i], name) == 0 || fnmatch(plot->only[i], name, 0) == 0)
            return true;
    return plot->only_count == 0;
}

double tw_plot_x(const tw_plot *plot, uint64_t time_ns)
{
    return (double)tw_min(tw_max(time_ns, plot->from_ns), plot->to_ns) / plot->unit.ns;
}

static double column_width(const tw_plot *plot)
{
    return (double)(plot->to_ns - plot->from_ns) / plot->unit.ns / TW_CHART_COLUMNS;
}

tw_panel *tw_plot_time_panel(const tw_plot *plot, double height)
{
    tw_chart *chart = plot->chart;
    if (chart->panel_count)
        chart->panels[chart->panel_count - 1]->x.label = NULL;
    tw_panel *panel = tw_chart_panel(chart, height);
    panel->x = (tw_axis){.label = tw_format(chart->arena, "time (%s)", plot->unit.name),
                         .low = tw_plot_x(plot, plot->from_ns),
                         .high = tw_plot_x(plot, plot->to_ns)};
    return panel;
}

static tw_datum *last_at_height(const tw_series *series, double y)
{
    tw_datum *last = series->count ? &series->data[series->count - 1] : NULL;
    return last && last->y == y ? last : NULL;
}

void tw_plot_box(const tw_plot *plot, tw_series *series, uint64_t start_ns, uint64_t end_ns,
                 double y, double y2)
{
    double x = tw_plot_x(plot, start_ns), x2 = tw_plot_x(plot, end_ns);
    if (x >= x2)
        return;
    tw_datum *last = last_at_height(series, y);
    if (last && x >= last->x && x - last->x2 < column_width(plot) / 10)
        last->x2 = fmax(last->x2, x2);
    else
        tw_series_span(series, x, y, x2, y2);
}

void tw_plot_mark(const tw_plot *plot, tw_series *series, uint64_t time_ns, double y)
{
    const tw_datum *last = last_at_height(series, y);
    double x = tw_plot_x(plot, time_ns);
    if (time_ns >= plot->from_ns && time_ns <= plot->to_ns &&
        !(last && fabs(x - last->x) < column_width(plot)))
        tw_series_point(series, x, y);
}

const char *tw_plot_check_count(const tw_plot *plot, size_t count, size_t most, const char *things)
{
    tw_arena *arena = plot->chart->arena;
    if (count == 0)
        return tw_format(arena, plot->only_count ? "--only matches no %s" : "it has no %s", things);
    if (count > most)
        return tw_format(arena, "it has %zu %s, and a chart holds %zu; choose some with --only",
                         count, things, most);
    return NULL;
}

static void end_column(const tw_curve *curve)
{
    bool rising = curve->rising;
    const tw_datum points[] = {curve->first, rising ? curve->least : curve->greatest,
                               rising ? curve->greatest : curve->least, curve->last};
    for (size_t i = 0; i < TW_COUNT(points); i++)
        if (i == 0 || points[i].x != points[i - 1].x || points[i].y != points[i - 1].y)
            tw_series_point(curve->series, points[i].x, points[i].y);
}

/* All that comes before the window is one column, of which only the last point matters, and so is
 * all that comes after it, with its first. */
void tw_curve_slope(tw_curve *curve, uint64_t time_ns, double value)
{
    const tw_plot *plot = curve->plot;
    tw_datum point = {.x = (double)time_ns / plot->unit.ns, .y = value};
    int64_t column = -1;
    if (time_ns >= plot->from_ns)
        column = (int64_t)tw_scale(time_ns - plot->from_ns, TW_CHART_COLUMNS,
                                   plot->to_ns - plot->from_ns);
    if (curve->begun && curve->column >= TW_CHART_COLUMNS)
        return;
    if (curve->begun && column != curve->column)
        end_column(curve);
    if (!curve->begun || column != curve->column || column < 0)
        curve->first = curve->least = curve->greatest = point;
    curve->begun = true;
    curve->column = column;
    curve->last = point;
    if (value < curve->least.y || value > curve->greatest.y) {
        curve->rising = value > curve->greatest.y;
        *(curve->rising ? &curve->greatest : &curve->least) = point;
    }
}

void tw_curve_step(tw_curve *curve, uint64_t time_ns, double value)
{
    if (curve->begun)
        tw_curve_slope(curve, time_ns, curve->last.y);
    tw_curve_slope(curve, time_ns, value);
}

void tw_curve_stop(const tw_curve *curve)
{
    if (curve->begun)
        end_column(curve);
}

void tw_curve_end(tw_curve *curve)
{
    if (curve->begun)
        tw_curve_slope(curve, curve->plot->to_ns, curve->last.y);
    tw_curve_stop(curve);
}
