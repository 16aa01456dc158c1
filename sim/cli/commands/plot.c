#include "viz/chart/plot.h"
#include "sim/base/text.h"
#include "sim/cli/charts.h"
#include "sim/sweep/file.h"

/* NULL after an error. */
static const tw_plot_kind *given_kind(const tw_invocation *invocation)
{
    const char **names = TW_NEW(invocation->arena, const char *, tw_plot_kind_count);
    for (size_t i = 0; i < tw_plot_kind_count; i++)
        names[i] = tw_plot_kinds[i].name;
    size_t chosen = 0;
    return tw_option_choice(invocation, "kind", names, tw_plot_kind_count, &chosen)
               ? &tw_plot_kinds[chosen]
               : NULL;
}

static bool takes_whole_file(const tw_invocation *invocation, const char *what)
{
    static const char *const selections[] = {"from", "to", "only"};
    for (size_t i = 0; i < TW_COUNT(selections); i++)
        if (tw_option_given(invocation, selections[i]))
            return tw_error(invocation->diagnostics, TW_NOWHERE, "--%s does not apply to %s",
                            selections[i], what);
    return true;
}

static bool suits_a_trace(const tw_invocation *invocation, const tw_plot_kind *kind)
{
    if (tw_option_given(invocation, "against"))
        return tw_error(invocation->diagnostics, TW_NOWHERE, "--against applies to sweeps alone");
    return !kind->whole_run || takes_whole_file(invocation, "a chart of the whole run");
}

/* Returns NULL, or why there is no chart. */
static const char *fill_chart(tw_plot *plot, const tw_plot_kind *kind)
{
    tw_arena *arena = plot->chart->arena;
    if (plot->from_ns >= plot->trace->end_ns)
        return tw_format(arena, "the run ends at %s, which leaves nothing to show",
                         tw_duration(plot->trace->end_ns).text);
    if (plot->to_ns <= plot->from_ns)
        return "--to must be after --from";
    plot->to_ns = tw_min(plot->to_ns, plot->trace->end_ns);
    plot->unit = tw_axis_unit_for((double)plot->to_ns);
    plot->system = tw_traced_system_load(plot->trace);
    plot->chart->title = tw_format(arena, "%s: %s%s", plot->trace->name, kind->title,
                                   plot->trace->unfinished ? " (incomplete run)" : "");
    return kind->draw(plot);
}

static tw_status plot_trace(const tw_invocation *invocation, const char *path,
                            const tw_chart_files *files)
{
    tw_chart chart = {.arena = invocation->arena};
    tw_plot plot = {.chart = &chart, .to_ns = TW_NEVER};
    plot.only = tw_option_values(invocation, "only", &plot.only_count);
    if (!tw_option_time(invocation, "from", &plot.from_ns) ||
        !tw_option_time(invocation, "to", &plot.to_ns))
        return TW_BAD_INPUT;
    plot.trace = tw_trace_file_open(invocation->arena, path, invocation->diagnostics);
    if (!plot.trace)
        return TW_BAD_INPUT;
    const tw_plot_kind *kind = given_kind(invocation);
    bool understood = kind && suits_a_trace(invocation, kind);
    const char *refusal = understood ? fill_chart(&plot, kind) : NULL;
    if (!tw_trace_file_close(plot.trace, invocation->diagnostics) || !understood)
        return TW_BAD_INPUT;
    if (!refusal)
        return tw_draw_given_chart(invocation, &chart, files);
    tw_error(invocation->diagnostics, (tw_place){.file = path}, "cannot draw the %s: %s",
             kind->title, refusal);
    return TW_BAD_INPUT;
}

static tw_status plot(tw_invocation *invocation)
{
    const char *path = invocation->operands[0];
    tw_chart_files files;
    if (!tw_given_chart_files(invocation, "output", &files))
        return TW_BAD_INPUT;
    if (!files.image) {
        tw_error(invocation->diagnostics, TW_NOWHERE, "name the chart, such as with -o chart.svg");
        return TW_BAD_INPUT;
    }
    if (!tw_is_sweep(path))
        return plot_trace(invocation, path, &files);
    return takes_whole_file(invocation, "a sweep") ? tw_draw_sweep(invocation, path, &files)
                                                   : TW_BAD_INPUT;
}

static const tw_option options[] = {
    {"output", 'o', "FILE", "the chart: a name that ends in .svg, .png or .pdf"},
    {"kind", 0, "K", "what to draw"},
    {"from", 0, "T", "start at this time, such as 20ms"},
    {"to", 0, "T", "end at this time"},
    {"only", 0, "NAME", "show only tasks, signals and so on of this name or pattern; repeatable"},
    TW_AGAINST_OPTION,
    TW_CHART_OPTIONS,
    {0},
};

const tw_command tw_command_plot = {
    .name = "plot",
    .operands = "TRACE|SWEEP",
    .summary = "Draw a trace or a sweep as SVG, PNG or PDF",
    .details =
        "Kinds for a trace: gantt (the default), response, overhead, buffers, budgets, latency,\n"
        "values.\n"
        "Kinds for a sweep: schedulability (the default), overhead, memory, response.\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .main = plot,
};
