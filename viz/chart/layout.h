/* Where the parts of a chart go. gnuplot lays out each plot by itself and differently on each
 * terminal; panels that must line up, around one legend, need it done for them. Lengths are in
 * points from the top left corner. */
#ifndef VIZ_CHART_LAYOUT_H
#define VIZ_CHART_LAYOUT_H

#include "viz/chart/chart.h"

enum { TW_FONT_POINTS = 8, TW_LONGEST_NAME = 36, TW_LONGEST_LINE = 120 };

typedef struct {
    double low, high, step;
    bool slanted; /* its names would collide if they were level */
} tw_extent;

typedef struct {
    double top, bottom, groups, x_label;
    tw_extent x, y;
} tw_frame;

typedef struct {
    const tw_style *style;
    const char *text;
    double x, y, sample_width;
} tw_legend_entry;

typedef struct {
    double width, height;
    double left, right; /* of every panel */
    tw_frame *frames;
    tw_legend_entry *legend;
    size_t legend_count;
} tw_page;

tw_page tw_lay_out(const tw_chart *chart);

/* Printable text of at most that many characters; an ellipsis stands for the middle. */
const char *tw_fit_text(tw_arena *arena, const char *text, size_t characters);

#endif
