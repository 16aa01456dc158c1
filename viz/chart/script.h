/* A chart as a gnuplot script that holds its own data, and draws to standard output. */
#ifndef VIZ_CHART_SCRIPT_H
#define VIZ_CHART_SCRIPT_H

#include "viz/chart/chart.h"

#include <stdio.h>

typedef enum { TW_IMAGE_SVG, TW_IMAGE_PNG, TW_IMAGE_PDF, TW_IMAGE_FORMATS } tw_image_format;

extern const char *const tw_image_extensions[TW_IMAGE_FORMATS];

void tw_chart_write_script(const tw_chart *chart, tw_image_format format, FILE *script);

#endif
