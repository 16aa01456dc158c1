/* The charts of a sweep: a figure of each cell against one parameter, with a curve for each
 * combination of the others. They read the public views of the sweep's file. */
#ifndef VIZ_CHART_CURVES_H
#define VIZ_CHART_CURVES_H

#include "viz/chart/chart.h"
#include "viz/trace/file.h"

enum { TW_CURVE_KINDS = 4 };

/* The first is the default. */
extern const char *const tw_curve_kinds[TW_CURVE_KINDS];

/* `x` is a parameter's key; NULL takes the first that is not the protocol. Returns NULL, or why the
 * sweep cannot be drawn in this way. */
const char *tw_plot_curves(tw_chart *chart, tw_trace_file *sweep, size_t kind, const char *x);

#endif
