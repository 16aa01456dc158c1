/* Has gnuplot draw a chart into a file. */
#ifndef VIZ_CHART_GNUPLOT_H
#define VIZ_CHART_GNUPLOT_H

#include "sim/base/diagnostics.h"
#include "sim/base/status.h"
#include "viz/chart/script.h"

typedef struct {
    const char *image;
    tw_image_format format;
    const char *script; /* where to keep the script with its data, or NULL */
} tw_chart_files;

/* Takes the format from the image's extension. False after an error. */
bool tw_chart_name_files(tw_chart_files *files, const char *image, const char *script,
                         tw_diagnostics *diagnostics);

/* An earlier image stays whole if this fails. The script is kept even if gnuplot is missing. */
tw_status tw_chart_draw(const tw_chart *chart, const tw_chart_files *files,
                        tw_diagnostics *diagnostics);

#endif
