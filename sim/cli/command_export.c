#include "sim/base/output.h"
#include "sim/base/text.h"
#include "sim/cli/charts.h"
#include "viz/export/formats.h"

enum { PERFETTO, BTF, VCD, CSV, FORMATS };
static const char *const names[FORMATS] = {"perfetto", "btf", "vcd", "csv"};
static const char *const extensions[FORMATS] = {".json", ".btf", ".vcd", ".csv"};

/* TW_NONE after an error. */
static size_t given_format(const tw_invocation *invocation, const char *output)
{
    size_t format = TW_NONE;
    for (size_t i = 0; output && i < FORMATS; i++)
        if (tw_ends_with(output, extensions[i]))
            format = i;
    if (!tw_option_choice(invocation, "format", names, FORMATS, &format))
        return TW_NONE;
    if (format == TW_NONE)
        tw_error(invocation->diagnostics, TW_NOWHERE, "give --format perfetto, btf, vcd or csv");
    else if (format != CSV && tw_option_given(invocation, "view"))
        tw_error(invocation->diagnostics, TW_NOWHERE, "--view applies to --format csv alone");
    else
        return format;
    return TW_NONE;
}

/* False after an error. */
static bool write_format(const tw_invocation *invocation, tw_trace_file *trace, size_t format,
                         FILE *out)
{
    static void (*const writers[])(tw_trace_file * trace, FILE * out) = {
        [PERFETTO] = tw_export_perfetto, [BTF] = tw_export_btf, [VCD] = tw_export_vcd};
    if (format != CSV) {
        writers[format](trace, out);
        return true;
    }
    size_t count = 0, chosen = TW_NONE;
    const char **views = tw_export_views(trace, &count);
    if (trace->damage || !tw_option_choice(invocation, "view", views, count, &chosen))
        return false;
    tw_export_csv(trace, chosen == TW_NONE ? "jobs" : views[chosen], out);
    return true;
}

static tw_status export(tw_invocation *invocation)
{
    tw_diagnostics *diagnostics = invocation->diagnostics;
    const char *input = invocation->operands[0], *path = tw_option_value(invocation, "output");
    size_t format = given_format(invocation, path);
    if (format == TW_NONE || !tw_option_spares(invocation, "output", input))
        return TW_BAD_INPUT;
    tw_trace_file *trace = tw_trace_file_open(invocation->arena, input, diagnostics);
    if (!trace)
        return TW_BAD_INPUT;
    tw_output *output = path ? tw_output_open(path, diagnostics) : NULL;
    if (path && !output) {
        tw_trace_file_close(trace, diagnostics);
        return TW_UNFINISHED;
    }
    bool written = write_format(invocation, trace, format, output ? output->stream : stdout);
    if (tw_trace_file_close(trace, diagnostics) && written)
        return !output || tw_output_commit(output, diagnostics) ? TW_PASS : TW_UNFINISHED;
    if (output)
        tw_output_discard(output);
    return TW_BAD_INPUT;
}

static const tw_option options[] = {
    {"format", 0, "F", "perfetto, btf, vcd or csv (by the extension: .json, .btf, .vcd, .csv)"},
    {"output", 'o', "FILE", "where it goes (standard output)"},
    {"view", 0, "NAME", "the view of the trace that the CSV holds, such as slices or reads (jobs)"},
    {0},
};

const tw_command tw_command_export = {
    .name = "export",
    .operands = "TRACE",
    .summary = "Write a trace for other tools: Perfetto, BTF, VCD or CSV",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .main = export,
};
