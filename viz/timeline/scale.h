/* The widths that a column may have, and the time axis over the columns. */
#ifndef VIZ_TIMELINE_SCALE_H
#define VIZ_TIMELINE_SCALE_H

#include "viz/timeline/canvas.h"
#include "viz/trace/window.h"

/* The next width in the series 1, 2, 5, 10... nanoseconds. There is none finer than 1. */
uint64_t tw_coarser_step(uint64_t step_ns);
uint64_t tw_finer_step(uint64_t step_ns);

/* The finest window that has round columns and covers the interval. */
tw_window tw_window_over(tw_interval interval, size_t columns);

enum { TW_AXIS_ROWS = 2 };

/* Draws labels in `row` and a ruler below, from column `left` of the canvas. */
void tw_draw_axis(tw_canvas *canvas, size_t row, size_t left, tw_window window, uint64_t end_ns);

#endif
