/* The rows of a Gantt chart: each core, then its servers with their tasks, then its other tasks. A
 * lane's y is its number from the top. */
#ifndef VIZ_CHART_LANES_H
#define VIZ_CHART_LANES_H

#include "viz/chart/plot.h"

/* The lane of each, or TW_NONE if it is not shown. */
typedef struct {
    size_t *of_core, *of_server, *of_task;
    size_t count;
} tw_chart_lanes;

/* Names the lanes on the panel's y axis, and shades those of the cores. */
tw_chart_lanes tw_chart_lanes_make(const tw_plot *plot, tw_panel *panel);

#endif
