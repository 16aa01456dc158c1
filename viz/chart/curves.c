#include "viz/chart/curves.h"

#include "sim/base/index.h"
#include "sim/base/text.h"
#include "sim/base/time_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CURVES = 24, MOST_MARKED = 40, MOST_PANELS = 2 };

const char *const tw_curve_kinds[TW_CURVE_KINDS] = {"schedulability", "overhead", "memory",
                                                    "response"};

typedef struct {
    const char *value; /* over the view `cells` */
    const char *label;
    double top; /* 0: as the data need */
} figure;

/* A figure that no cell has gets no panel. */
static const figure figures[TW_CURVE_KINDS][MOST_PANELS] = {
    {{"100 * schedulable", "schedulable by analysis (%)", 104},
     {"100 * passed", "runs without a violation (%)", 104}},
    {{"100 * overhead", "overhead (% of CPU time)", 0},
     {"iif((SELECT max(spin) FROM cells) > 0, 100 * spin, NULL)", "spinning (% of CPU time)", 0}},
    {{"ram_bytes", "RAM (bytes)", 0}},
    {{"100 * response", "worst response (% of the deadline)", 0},
     {"iif((SELECT max(remote_blocking_ns) FROM cells) > 0, remote_blocking_ns / 1e3, NULL)",
      "bound on remote blocking (µs)", 0}},
};

typedef struct {
    size_t parameter, count;
    const char *label;
    const char **names;
    double *places; /* NULL unless every value is a number, or every value a time */
} abscissa;

static const char *choose_parameter(tw_trace_file *sweep, const char *wanted, abscissa *x)
{
    const char **keys = NULL;
    size_t count = 0;
    tw_rows rows = tw_query(sweep, "SELECT key, parameter FROM parameters WHERE cell = 0"
                                   " ORDER BY key = 'protocol', parameter");
    while (tw_next_row(rows)) {
        x->label = *TW_APPEND(sweep->arena, keys, count) = tw_row_copy(rows, 0);
        x->parameter = tw_row_number(rows, 1);
        if (!wanted || strcmp(wanted, x->label) == 0)
            return NULL;
    }
    if (count == 0)
        return "it varies nothing; give the sweep --vary KEY=A,B,C";
    return tw_format(sweep->arena, "it does not vary '%s'; %s", wanted,
                     tw_suggest(sweep->arena, wanted, keys, count));
}

static void place_values(tw_arena *arena, abscissa *x)
{
    double *numbers = TW_NEW(arena, double, x->count), *times = TW_NEW(arena, double, x->count);
    bool all_numbers = true, all_times = true;
    double longest = 0;
    for (size_t i = 0; i < x->count; i++) {
        char *end = NULL;
        uint64_t ns = 0;
        numbers[i] = strtod(x->names[i], &end);
        all_numbers &= !*end && isfinite(numbers[i]);
        all_times &= tw_time_parse_ns(x->names[i], &ns);
        longest = fmax(longest, times[i] = (double)ns);
    }
    x->places = all_numbers ? numbers : all_times ? times : NULL;
    if (x->places != times)
        return;
    tw_axis_unit unit = tw_axis_unit_for(longest);
    x->label = tw_format(arena, "%s (%s)", x->label, unit.name);
    for (size_t i = 0; i < x->count; i++)
        times[i] /= unit.ns;
}

static void read_values(tw_trace_file *sweep, abscissa *x)
{
    tw_rows rows = TW_QUERY(sweep,
                            "SELECT value FROM parameters WHERE parameter = ? GROUP BY position"
                            " ORDER BY position",
                            x->parameter);
    while (tw_next_row(rows))
        *TW_APPEND(sweep->arena, x->names, x->count) = tw_row_copy(rows, 0);
    place_values(sweep->arena, x);
}

static void label_axis(tw_panel *panel, const abscissa *x)
{
    panel->x = (tw_axis){.label = x->label, .whole = true};
    for (size_t i = 0; i < x->count; i++) {
        if (x->places)
            panel->x.whole &= x->places[i] == floor(x->places[i]);
        else
            tw_panel_tick(panel, &panel->x, (double)i, x->names[i]);
    }
    if (!x->places) {
        panel->x.low = -0.5;
        panel->x.high = (double)x->count - 0.5;
    }
}

static int from_left_to_right(const void *one, const void *other)
{
    const tw_datum *a = one, *b = other;
    return (a->x > b->x) - (a->x < b->x);
}

typedef struct {
    tw_chart *chart;
    tw_trace_file *sweep;
    abscissa x;
    tw_index curves; /* by label, so that a curve looks the same in every panel */
} drawing;

static tw_style style_of(drawing *self, const char *label)
{
    const char *kept = tw_format(self->chart->arena, "%s", label);
    if (tw_index_get(&self->curves, kept) == TW_NONE)
        tw_index_set(self->chart->arena, &self->curves, kept, self->curves.count);
    tw_style style = tw_curve_style(*kept ? kept : NULL, tw_index_get(&self->curves, kept));
    if (!self->x.places)
        style.drawing = TW_DRAW_POINTS; /* nothing lies between two names */
    else if (self->x.count > MOST_MARKED)
        style.marker = TW_MARKER_NONE;
    return style;
}

static void draw_figure(drawing *self, const figure *shown)
{
    const char *sql = tw_format(
        self->chart->arena,
        "SELECT %s AS figure, position, (SELECT group_concat(iif(key = 'protocol', value,"
        " key || ' = ' || value), ', ') FROM parameters WHERE cell = c.cell AND parameter <> ?1)"
        " FROM cells c JOIN parameters USING (cell) WHERE parameter = ?1 AND figure IS NOT NULL"
        " ORDER BY cell",
        shown->value);
    tw_panel *panel = NULL;
    tw_rows rows = TW_QUERY(self->sweep, sql, self->x.parameter);
    while (self->curves.count <= MOST_CURVES && tw_next_row(rows)) {
        size_t position = tw_row_index(rows, 1, self->x.count);
        panel = panel ? panel : tw_chart_panel(self->chart, 170);
        if (position != TW_NONE)
            tw_series_point(tw_panel_series(panel, style_of(self, tw_row_text(rows, 2))),
                            self->x.places ? self->x.places[position] : (double)position,
                            sqlite3_column_double(rows.statement, 0));
    }
    if (!panel)
        return;
    label_axis(panel, &self->x);
    panel->y = (tw_axis){.label = shown->label, .low = -shown->top / 50, .high = shown->top};
    for (size_t i = 0; i < panel->series_count; i++)
        qsort(panel->series[i]->data, panel->series[i]->count, sizeof(tw_datum),
              from_left_to_right);
}

static const char *describe_samples(tw_trace_file *sweep)
{
    tw_rows row = tw_query(sweep, "SELECT count(*), (SELECT value FROM meta WHERE key = 'points'),"
                                  " (SELECT value FROM meta WHERE key = 'samples'),"
                                  " sum(verdict = 'refused') FROM results");
    if (!tw_next_row(row))
        return NULL;
    const char *text = "";
    if (tw_row_number(row, 0) < tw_row_number(row, 1))
        text = tw_format(sweep->arena, "Incomplete: %s of %s points. ", tw_row_text(row, 0),
                         tw_row_text(row, 1));
    else if (tw_row_number(row, 2) > 1)
        text = tw_format(sweep->arena, "%s samples at each mark. ", tw_row_text(row, 2));
    if (tw_row_signed(row, 3))
        text = tw_format(sweep->arena, "%sRefused, and so not schedulable: %s.", text,
                         tw_row_text(row, 3));
    return *text ? text : NULL;
}

const char *tw_plot_curves(tw_chart *chart, tw_trace_file *sweep, size_t kind, const char *x)
{
    drawing self = {.chart = chart, .sweep = sweep};
    const char *refusal = choose_parameter(sweep, x, &self.x);
    if (refusal)
        return refusal;
    read_values(sweep, &self.x);
    for (size_t i = 0; i < MOST_PANELS && figures[kind][i].value; i++)
        draw_figure(&self, &figures[kind][i]);
    if (self.curves.count > MOST_CURVES)
        return tw_format(chart->arena,
                         "its other parameters give more than %d curves; draw it against another "
                         "with --against, or query its views",
                         MOST_CURVES);
    const char *name = tw_trace_meta(sweep, "name");
    chart->title = tw_format(chart->arena, "%s: %s", name ? name : "", tw_curve_kinds[kind]);
    chart->footnote = describe_samples(sweep);
    return chart->panel_count ? NULL
                              : "no point has that figure; was the sweep made with --no-run?";
}
