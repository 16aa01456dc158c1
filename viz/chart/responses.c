/* Each task's response times, beside its deadline and the analysed bound. Periods can differ by
 * powers of ten, so times are drawn as shares of the deadline wherever every task has one. */
#include "viz/chart/plot.h"

#include <math.h>

/* In nanoseconds, and TW_NEVER where there is no such job. */
typedef struct {
    const tw_traced_task *task;
    uint64_t best, mean, worst;
    uint64_t unfinished; /* the age of the oldest job at the end of the run */
} responses;

static responses measure(const tw_plot *plot, const tw_traced_task *task)
{
    tw_rows row = TW_QUERY(
        plot->trace,
        "SELECT min(finish_ns - release_ns), CAST(avg(finish_ns - release_ns) AS INTEGER),"
        " max(finish_ns - release_ns), ? - min(release_ns) FILTER (WHERE finish_ns IS NULL AND NOT "
        "lost)"
        " FROM jobs WHERE id BETWEEN ? AND ? AND release_ns >= ? AND release_ns < ?",
        plot->trace->end_ns, task->jobs.first, task->jobs.last, plot->from_ns, plot->to_ns);
    if (!tw_next_row(row))
        return (responses){task, TW_NEVER, TW_NEVER, TW_NEVER, TW_NEVER};
    responses found = {task, tw_row_number(row, 0), tw_row_number(row, 1), tw_row_number(row, 2),
                       tw_row_number(row, 3)};
    /* Any run cuts some job short; that tells something only if the job was the slowest. */
    if (found.worst != TW_NEVER && found.unfinished <= found.worst)
        found.unfinished = TW_NEVER;
    return found;
}

static uint64_t longest_of(const responses *row)
{
    const uint64_t times[] = {row->worst, row->unfinished, row->task->deadline_ns,
                              row->task->bound_ns};
    uint64_t longest = 1;
    for (size_t i = 0; i < TW_COUNT(times); i++)
        longest = tw_max(longest, times[i] == TW_NEVER ? 0 : times[i]);
    return longest;
}

static void add_point(tw_panel *panel, tw_style style, uint64_t ns, double unit_ns, double y)
{
    tw_series *series = tw_panel_series(panel, style);
    if (ns != TW_NEVER)
        tw_series_point(series, (double)ns / unit_ns, y);
}

static void draw_row(tw_panel *panel, const responses *row, double unit_ns, double y)
{
    static const tw_style range = {"best to worst", .colour = TW_SKY};
    static const tw_style limit = {"deadline", TW_DRAW_RULES, .colour = TW_RED};
    uint64_t deadline = row->task->deadline_ns;
    tw_panel_tick(panel, &panel->y, y, row->task->name);
    tw_series *ranges = tw_panel_series(panel, range), *limits = tw_panel_series(panel, limit);
    if (row->worst != TW_NEVER)
        tw_series_span(ranges, (double)row->best / unit_ns, y - 0.25, (double)row->worst / unit_ns,
                       y + 0.25);
    if (deadline != TW_NEVER)
        tw_series_span(limits, (double)deadline / unit_ns, y - 0.5, (double)deadline / unit_ns,
                       y + 0.5);
    add_point(panel, (tw_style){"mean", TW_DRAW_POINTS, TW_BLUE, TW_MARKER_DISC, 0}, row->mean,
              unit_ns, y);
    add_point(panel, (tw_style){"analysed bound", TW_DRAW_POINTS, TW_BLACK, TW_MARKER_DOWN, 0},
              row->task->bound_ns, unit_ns, y - 0.3);
    add_point(panel,
              (tw_style){"unfinished at the end", TW_DRAW_POINTS, TW_RED, TW_MARKER_CROSS, 0},
              row->unfinished, unit_ns, y);
}

static const char *rounded(tw_arena *arena, uint64_t ns)
{
    tw_axis_unit unit = tw_axis_unit_for(2 * (double)ns);
    return tw_format(arena, "%.4g %s", (double)ns / unit.ns, unit.name);
}

static const char *in_words(tw_arena *arena, const responses *row)
{
    const char *worst = row->worst == TW_NEVER ? "no job" : rounded(arena, row->worst);
    if (row->unfinished != TW_NEVER)
        worst = tw_format(arena, "over %s", rounded(arena, row->unfinished));
    if (row->task->deadline_ns == TW_NEVER)
        return worst;
    return tw_format(arena, "%s of %s", worst, rounded(arena, row->task->deadline_ns));
}

static void draw_rows(tw_panel *panel, const responses *rows, size_t count)
{
    bool relative = true;
    uint64_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        relative &= rows[i].task->deadline_ns != TW_NEVER && rows[i].task->deadline_ns > 0;
        longest = tw_max(longest, longest_of(&rows[i]));
    }
    tw_axis_unit unit = tw_axis_unit_for((double)longest);
    panel->x.label =
        tw_format(panel->arena, "response time (%s)", relative ? "% of the deadline" : unit.name);
    for (size_t i = 0; i < count; i++) {
        double unit_ns = relative ? (double)rows[i].task->deadline_ns / 100 : unit.ns;
        draw_row(panel, &rows[i], unit_ns, (double)i);
        /* The last part of the axis is kept for the figures. */
        panel->x.high = fmax(panel->x.high, 1.35 * (double)longest_of(&rows[i]) / unit_ns);
    }
    for (size_t i = 0; i < count; i++)
        tw_panel_caption(panel, panel->x.high, (double)i, TW_ALIGN_RIGHT,
                         in_words(panel->arena, &rows[i]));
}

const char *tw_plot_responses(const tw_plot *plot)
{
    responses *rows = NULL;
    size_t count = 0;
    for (size_t i = 0; i < plot->system->task_count; i++)
        if (tw_plot_shows(plot, plot->system->tasks[i].name))
            *TW_APPEND(plot->chart->arena, rows, count) = measure(plot, &plot->system->tasks[i]);
    const char *refusal = tw_plot_check_count(plot, count, TW_MOST_LANES, "tasks");
    if (!refusal)
        draw_rows(tw_chart_rows(plot->chart, count), rows, count);
    return refusal;
}
