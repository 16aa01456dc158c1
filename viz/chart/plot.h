/* What the charts of a trace have in common. A kind of chart is one function, and one line in
 * kinds.c. */
#ifndef VIZ_CHART_PLOT_H
#define VIZ_CHART_PLOT_H

#include "viz/chart/chart.h"
#include "viz/trace/system.h"

typedef struct {
    tw_chart *chart;
    tw_trace_file *trace;
    const tw_traced_system *system;
    uint64_t from_ns, to_ns; /* the window, which is not empty */
    tw_axis_unit unit;
    const char **only; /* names or glob patterns; none shows everything */
    size_t only_count;
} tw_plot;

typedef struct {
    const char *name;
    const char *title;
    bool whole_run; /* it has no use for a window or a choice of names */
    /* Adds its panels. Returns NULL, or why the trace cannot be drawn in this way. */
    const char *(*draw)(const tw_plot *plot);
} tw_plot_kind;

extern const tw_plot_kind tw_plot_kinds[];
extern const size_t tw_plot_kind_count;

const char *tw_plot_gantt(const tw_plot *plot);
const char *tw_plot_responses(const tw_plot *plot);
const char *tw_plot_overhead(const tw_plot *plot);
const char *tw_plot_buffers(const tw_plot *plot);
const char *tw_plot_budgets(const tw_plot *plot);
const char *tw_plot_latencies(const tw_plot *plot);
const char *tw_plot_values(const tw_plot *plot);

/* Whether the user has asked for the task, signal or other thing of this name. */
bool tw_plot_shows(const tw_plot *plot, const char *name);

/* A time's place on the axis, held within the window. */
double tw_plot_x(const tw_plot *plot, uint64_t time_ns);

/* A panel whose x axis is the window. The label of that axis moves to the last such panel. */
tw_panel *tw_plot_time_panel(const tw_plot *plot, double height);

/* Both take their data in order of time for each y, and join what is too close to tell apart, so
 * that a series stays small however long the run. They ignore what is outside the window. */
void tw_plot_box(const tw_plot *plot, tw_series *series, uint64_t start_ns, uint64_t end_ns,
                 double y, double y2);
void tw_plot_mark(const tw_plot *plot, tw_series *series, uint64_t time_ns, double y);

enum { TW_MOST_PANELS = 12, TW_MOST_LANES = 200 };

/* NULL if there are from 1 to `most` things to draw; else the reason for tw_plot_kind.draw. */
const char *tw_plot_check_count(const tw_plot *plot, size_t count, size_t most, const char *things);

/* A line through points in order of time. Of those in one column of the chart it keeps the first,
 * the least, the greatest and the last, which draws the same picture as all of them. */
typedef struct {
    const tw_plot *plot;
    tw_series *series;
    bool begun;
    bool rising; /* the greatest came after the least */
    int64_t column;
    tw_datum first, least, greatest, last;
} tw_curve;

/* A straight line to the point, or a level one and then a jump. */
void tw_curve_slope(tw_curve *curve, uint64_t time_ns, double value);
void tw_curve_step(tw_curve *curve, uint64_t time_ns, double value);

/* One of these finishes it: at its last point, or holding that to the end of the window. */
void tw_curve_stop(const tw_curve *curve);
void tw_curve_end(tw_curve *curve);

#endif
