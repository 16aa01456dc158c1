/* A chart as plain data: panels, one above the other, that share a legend. All text is taken as
 * it is, so users' names need no escaping. */
#ifndef VIZ_CHART_CHART_H
#define VIZ_CHART_CHART_H

#include "sim/base/arena.h"

#include <stdbool.h>
#include <stdint.h>

/* The palette of Okabe and Ito, which every kind of colour blindness tells apart, and greys. */
enum {
    TW_BLACK = 0x000000,
    TW_BLUE = 0x0072b2,
    TW_ORANGE = 0xe69f00,
    TW_GREEN = 0x009e73,
    TW_PURPLE = 0xcc79a7,
    TW_SKY = 0x56b4e9,
    TW_RED = 0xd55e00,
    TW_YELLOW = 0xf0e442,
    TW_GREY = 0x707070,
    TW_LIGHT_GREY = 0xd0d0d0,
    TW_PALE = 0xf2f2f2
};

typedef enum {
    TW_DRAW_BOXES,    /* between two corners */
    TW_DRAW_OUTLINES, /* the same, empty */
    TW_DRAW_TINTED,   /* the same, outlined and translucent */
    TW_DRAW_RULES,    /* from one end to the other */
    TW_DRAW_ARROWS,   /* the same */
    TW_DRAW_POINTS,
    TW_DRAW_LINE /* through the points, with the marker if there is one */
} tw_drawing;

typedef enum {
    TW_MARKER_NONE,
    TW_MARKER_DISC,
    TW_MARKER_SQUARE,
    TW_MARKER_UP,
    TW_MARKER_DIAMOND,
    TW_MARKER_DOWN,
    TW_MARKER_RING,
    TW_MARKER_CROSS
} tw_marker;

typedef struct {
    const char *label; /* NULL keeps it out of the legend */
    tw_drawing drawing;
    uint32_t colour;
    tw_marker marker;
    unsigned dashes; /* 0 is solid, and 1 to 4 are patterns */
} tw_style;

typedef struct {
    double x, y, x2, y2;
} tw_datum;

typedef struct {
    tw_arena *arena;
    tw_style style;
    tw_datum *data;
    size_t count;
} tw_series;

typedef struct {
    double position;
    const char *text;
} tw_tick;

typedef struct {
    const char *label;
    double low, high; /* if they are equal, the axis fits the data; a y axis then starts at 0 */
    bool whole;       /* it counts things */
    bool bare;        /* it has no ticks, since the next panel's stand for them */
    tw_tick *ticks;   /* names, in place of numbers */
    size_t tick_count;
} tw_axis;

typedef enum { TW_ALIGN_LEFT, TW_ALIGN_CENTRE, TW_ALIGN_RIGHT } tw_alignment;

typedef struct {
    double x, y;
    tw_alignment alignment;
    const char *text;
} tw_caption;

typedef struct {
    tw_arena *arena;
    const char *title; /* may be NULL */
    double height;     /* in points, of 1/72 inch */
    tw_axis x, y;
    tw_series **series; /* later ones are drawn on top */
    tw_caption *captions;
    tw_tick *groups; /* a second row of names under the x axis */
    size_t series_count, caption_count, group_count;
} tw_panel;

typedef struct {
    tw_arena *arena;
    const char *title, *footnote; /* either may be NULL */
    tw_panel **panels;
    size_t panel_count;
} tw_chart;

/* The columns into which a kind of chart should gather more data than can be told apart. */
enum { TW_CHART_COLUMNS = 400 };

tw_panel *tw_chart_panel(tw_chart *chart, double height);

/* A panel for horizontal bars, whose y is the number of the row from the top. */
tw_panel *tw_chart_rows(tw_chart *chart, size_t rows);

/* The panel's series of this style, made if it is new. One that stays empty is not drawn. */
tw_series *tw_panel_series(tw_panel *panel, tw_style style);

void tw_series_point(tw_series *series, double x, double y);
void tw_series_span(tw_series *series, double x, double y, double x2, double y2);

void tw_panel_caption(tw_panel *panel, double x, double y, tw_alignment alignment,
                      const char *text);
void tw_panel_tick(tw_panel *panel, tw_axis *axis, double position, const char *text);

/* Curves that differ in colour, marker and dashes, so that they survive a grey print. */
tw_style tw_curve_style(const char *label, size_t index);

/* The boxes of a kind of overhead, in the same colour in every chart. */
tw_style tw_cost_style(const char *kind);

/* The unit in which times up to `longest_ns` read best. */
typedef struct {
    const char *name;
    double ns;
} tw_axis_unit;
tw_axis_unit tw_axis_unit_for(double longest_ns);

#endif
