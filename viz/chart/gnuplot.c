#include "viz/chart/gnuplot.h"

#include "sim/base/output.h"
#include "sim/base/process.h"
#include "sim/base/text.h"

#include <string.h>

bool tw_chart_name_files(tw_chart_files *files, const char *image, const char *script,
                         tw_diagnostics *diagnostics)
{
    for (tw_image_format format = 0; format < TW_IMAGE_FORMATS; format++) {
        if (tw_ends_with(image, tw_image_extensions[format])) {
            *files = (tw_chart_files){image, format, script};
            return true;
        }
    }
    return tw_error(diagnostics, (tw_place){.file = image},
                    "a chart's name must end in .svg, .png or .pdf");
}

static bool keep_script(const tw_chart *chart, const tw_chart_files *files,
                        tw_diagnostics *diagnostics)
{
    tw_output *output = tw_output_open(files->script, diagnostics);
    if (!output)
        return false;
    tw_chart_write_script(chart, files->format, output->stream);
    return tw_output_commit(output, diagnostics);
}

static bool report_failure(FILE *complaints, tw_diagnostics *diagnostics)
{
    char line[256], last[sizeof line] = "it gave no reason";
    rewind(complaints);
    while (fgets(line, sizeof line, complaints)) {
        line[strcspn(line, "\n")] = '\0';
        if (*line)
            memcpy(last, line, sizeof line);
    }
    return tw_error(diagnostics, TW_NOWHERE, "gnuplot failed: %s", last + strspn(last, " "));
}

/* Warnings are dropped: gnuplot has some for every panel without data. It ignores a failed write,
 * so the image comes through a pipe. */
static bool run_gnuplot(tw_redirection streams, tw_diagnostics *diagnostics)
{
    /* Named as a file, the script stops at its first error. No start-up file changes its look. */
    static const char *const command[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    int status = tw_run_program_piped(command, streams);
    if (status == TW_PROGRAM_MISSING)
        return tw_error(diagnostics, TW_NOWHERE,
                        "charts need gnuplot, which is not on the PATH; on Debian and Ubuntu: "
                        "sudo apt-get install gnuplot-nox");
    return status == 0 || report_failure(streams.errors, diagnostics);
}

static bool draw_to_stream(const tw_chart *chart, tw_image_format format, FILE *image,
                           tw_diagnostics *diagnostics)
{
    tw_redirection streams = {.input = tmpfile(), .output = image, .errors = tmpfile()};
    bool drawn = streams.input && streams.errors;
    if (drawn)
        tw_chart_write_script(chart, format, streams.input);
    if (!drawn || fseek(streams.input, 0, SEEK_SET) != 0 || ferror(streams.input))
        drawn = tw_error(diagnostics, TW_NOWHERE, "cannot write a temporary file: %s",
                         tw_system_error());
    drawn = drawn && run_gnuplot(streams, diagnostics);
    FILE *opened[] = {streams.input, streams.errors};
    for (size_t i = 0; i < TW_COUNT(opened); i++)
        if (opened[i])
            fclose(opened[i]);
    return drawn;
}

tw_status tw_chart_draw(const tw_chart *chart, const tw_chart_files *files,
                        tw_diagnostics *diagnostics)
{
    if (files->script && !keep_script(chart, files, diagnostics))
        return TW_UNFINISHED;
    tw_output *output = tw_output_open(files->image, diagnostics);
    if (!output)
        return TW_UNFINISHED;
    if (draw_to_stream(chart, files->format, output->stream, diagnostics))
        return tw_output_commit(output, diagnostics) ? TW_PASS : TW_UNFINISHED;
    tw_output_discard(output);
    return TW_UNFINISHED;
}
