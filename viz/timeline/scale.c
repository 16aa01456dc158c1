#include "viz/timeline/scale.h"

#include "sim/base/text.h"

#include <string.h>

enum { LEAST_TICK_COLUMNS = 8 };

uint64_t tw_coarser_step(uint64_t step_ns)
{
    uint64_t decade = 1;
    while (step_ns / decade >= 10)
        decade *= 10;
    return tw_multiply(decade, step_ns < 2 * decade ? 2 : step_ns < 5 * decade ? 5 : 10);
}

uint64_t tw_finer_step(uint64_t step_ns)
{
    uint64_t finer = 1;
    while (tw_coarser_step(finer) < step_ns)
        finer = tw_coarser_step(finer);
    return finer;
}

tw_window tw_window_over(tw_interval interval, size_t columns)
{
    /* Closer together than 1, 2, 5, so that less of the picture stays empty. */
    static const uint64_t hundredths[] = {100, 125, 200, 250, 400, 500, 800};
    for (uint64_t decade = 1;; decade *= 10) {
        for (size_t i = 0; i < TW_COUNT(hundredths); i++) {
            uint64_t step = tw_scale(decade, hundredths[i], 100);
            tw_window window = {interval.from - interval.from % step, step, columns};
            if (tw_window_interval(window).to >= interval.to)
                return window;
        }
    }
}

static uint64_t first_tick(tw_interval seen, uint64_t gap_ns)
{
    return tw_multiply(tw_divide_up(seen.from, gap_ns), gap_ns);
}

static bool labels_fit(tw_window window, uint64_t gap_ns)
{
    tw_interval seen = tw_window_interval(window);
    uint64_t room = gap_ns / window.step_ns;
    if (room < LEAST_TICK_COLUMNS)
        return gap_ns == TW_NEVER;
    for (uint64_t tick = first_tick(seen, gap_ns); tick < seen.to; tick = tw_add(tick, gap_ns))
        if (strlen(tw_duration(tick).text) + 2 > room)
            return false;
    return true;
}

void tw_draw_axis(tw_canvas *canvas, size_t row, size_t left, tw_window window, uint64_t end_ns)
{
    tw_interval seen = tw_overlap(tw_window_interval(window), (tw_interval){0, end_ns});
    tw_canvas_fill(canvas, row + 1, left, left + tw_columns_of(window, seen).end, TW_INK_FAINT,
                   tw_canvas_pick(canvas, "─", "-"));
    uint64_t gap = 1;
    while (!labels_fit(window, gap))
        gap = tw_coarser_step(gap);
    for (uint64_t tick = first_tick(seen, gap); tick < seen.to; tick = tw_add(tick, gap)) {
        size_t column = left + tw_column_at(window, tick);
        tw_duration_text label = tw_duration(tick);
        tw_canvas_fill(canvas, row + 1, column, column + 1, TW_INK_FAINT,
                       tw_canvas_pick(canvas, "┴", "+"));
        if (column + strlen(label.text) <= canvas->width)
            tw_canvas_text(canvas, row, column, TW_NONE, TW_INK_PLAIN, label.text);
    }
}
