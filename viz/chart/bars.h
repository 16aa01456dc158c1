/* Stacked bars, side by side, with the same bars in each of several panels. */
#ifndef VIZ_CHART_BARS_H
#define VIZ_CHART_BARS_H

#include "viz/chart/chart.h"

enum { TW_MOST_BARS = 60 };

/* Neighbours of the same group stand closer, under its name. */
typedef struct {
    const char *name;
    const char *group; /* may be NULL */
} tw_bar;

typedef struct {
    tw_panel *panel;
    double *places, *heights;
} tw_bars;

/* Adds a panel. The names of the bars move to the last one. */
tw_bars tw_chart_bars(tw_chart *chart, const char *label, double height, const tw_bar *bars,
                      size_t count);

/* Puts a part on top of the bar. */
void tw_bars_stack(tw_bars *bars, size_t bar, tw_style style, double height);

#endif
