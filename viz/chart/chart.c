#include "viz/chart/chart.h"

#include <string.h>

tw_panel *tw_chart_panel(tw_chart *chart, double height)
{
    tw_panel *panel = TW_NEW(chart->arena, tw_panel, 1);
    *panel = (tw_panel){.arena = chart->arena, .height = height};
    return *TW_APPEND(chart->arena, chart->panels, chart->panel_count) = panel;
}

tw_panel *tw_chart_rows(tw_chart *chart, size_t rows)
{
    tw_panel *panel = tw_chart_panel(chart, 16 * ((double)rows + 0.2));
    panel->y = (tw_axis){.low = (double)rows - 0.4, .high = -0.6};
    return panel;
}

static bool same_style(const tw_style *a, const tw_style *b)
{
    return a->drawing == b->drawing && a->colour == b->colour && a->marker == b->marker &&
           a->dashes == b->dashes &&
           (a->label && b->label ? strcmp(a->label, b->label) == 0 : a->label == b->label);
}

tw_series *tw_panel_series(tw_panel *panel, tw_style style)
{
    for (size_t i = 0; i < panel->series_count; i++)
        if (same_style(&panel->series[i]->style, &style))
            return panel->series[i];
    tw_series *series = TW_NEW(panel->arena, tw_series, 1);
    *series = (tw_series){.arena = panel->arena, .style = style};
    return *TW_APPEND(panel->arena, panel->series, panel->series_count) = series;
}

void tw_series_point(tw_series *series, double x, double y)
{
    tw_series_span(series, x, y, x, y);
}

void tw_series_span(tw_series *series, double x, double y, double x2, double y2)
{
    *TW_APPEND(series->arena, series->data, series->count) = (tw_datum){x, y, x2, y2};
}

void tw_panel_caption(tw_panel *panel, double x, double y, tw_alignment alignment, const char *text)
{
    *TW_APPEND(panel->arena, panel->captions, panel->caption_count) =
        (tw_caption){x, y, alignment, tw_format(panel->arena, "%s", text)};
}

void tw_panel_tick(tw_panel *panel, tw_axis *axis, double position, const char *text)
{
    *TW_APPEND(panel->arena, axis->ticks, axis->tick_count) =
        (tw_tick){position, tw_format(panel->arena, "%s", text)};
}

tw_style tw_curve_style(const char *label, size_t index)
{
    static const uint32_t colours[] = {TW_BLUE, TW_ORANGE, TW_GREEN, TW_PURPLE,
                                       TW_SKY,  TW_RED,    TW_BLACK};
    /* The three cycles have no common factor, so a combination comes back late. */
    return (tw_style){label, TW_DRAW_LINE, colours[index % TW_COUNT(colours)],
                      (tw_marker)(TW_MARKER_DISC + index % 6), (unsigned)(index % 5)};
}

tw_style tw_cost_style(const char *kind)
{
    static const tw_style styles[] = {
        {"dispatcher", .colour = TW_LIGHT_GREY}, {"switch", .colour = TW_GREY},
        {"writer", .colour = TW_BLUE},           {"reader", .colour = TW_SKY},
        {"hook", .colour = TW_PURPLE},           {"lock", .colour = TW_GREEN},
        {"service", .colour = TW_YELLOW},        {"spinning", .colour = TW_ORANGE}};
    for (size_t i = 0; i < TW_COUNT(styles); i++)
        if (strcmp(styles[i].label, kind) == 0)
            return styles[i];
    return (tw_style){"other", .colour = TW_BLACK};
}

tw_axis_unit tw_axis_unit_for(double longest_ns)
{
    static const tw_axis_unit units[] = {{"ns", 1}, {"µs", 1e3}, {"ms", 1e6}, {"s", 1e9}};
    size_t unit = 0;
    while (unit + 1 < TW_COUNT(units) && longest_ns >= 2 * units[unit + 1].ns)
        unit++;
    return units[unit];
}
