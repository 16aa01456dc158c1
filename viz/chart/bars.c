#include "viz/chart/bars.h"

#include <string.h>

static bool same_group(const tw_bar *a, const tw_bar *b)
{
    return !a->group || !b->group || strcmp(a->group, b->group) == 0;
}

tw_bars tw_chart_bars(tw_chart *chart, const char *label, double height, const tw_bar *bars,
                      size_t count)
{
    if (chart->panel_count) {
        chart->panels[chart->panel_count - 1]->x.bare = true;
        chart->panels[chart->panel_count - 1]->group_count = 0;
    }
    tw_bars made = {tw_chart_panel(chart, height), TW_NEW(chart->arena, double, count),
                    TW_NEW(chart->arena, double, count)};
    tw_panel *panel = made.panel;
    panel->title = label;
    for (size_t i = 0, first = 0; i < count; i++) {
        made.places[i] = i ? made.places[i - 1] + (i == first ? 1.7 : 1) : 0;
        tw_panel_tick(panel, &panel->x, made.places[i], bars[i].name);
        if (i + 1 < count && same_group(&bars[i], &bars[i + 1]))
            continue;
        if (bars[i].group)
            *TW_APPEND(chart->arena, panel->groups, panel->group_count) =
                (tw_tick){(made.places[first] + made.places[i]) / 2, bars[i].group};
        first = i + 1;
    }
    panel->x.low = -0.8;
    panel->x.high = made.places[count - 1] + 0.8;
    return made;
}

void tw_bars_stack(tw_bars *bars, size_t bar, tw_style style, double height)
{
    tw_series *series = tw_panel_series(bars->panel, style);
    double x = bars->places[bar], base = bars->heights[bar];
    if (height > 0)
        tw_series_span(series, x - 0.4, base, x + 0.4, bars->heights[bar] = base + height);
}
