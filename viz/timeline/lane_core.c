/* A core: how busy it is, with the kernel's time that belongs to no task. */
#include "viz/timeline/paint.h"

#include <inttypes.h>

static void draw(tw_painter *painter, size_t core)
{
    (void)core;
    tw_paint_usage(painter);
    for (size_t i = 0; i < painter->window.columns; i++) {
        tw_cell *cell = tw_canvas_cell(painter->canvas, painter->bar_row, painter->left + i);
        if (cell->glyph == TW_GLYPH_RUNNING || cell->glyph == TW_GLYPH_BRIEFLY)
            cell->ink = TW_INK_FAINT; /* it only sums up the lanes below */
    }
}

static void explain(const tw_inquiry *inquiry, size_t core, tw_notes *notes)
{
    tw_traced_slice slice = tw_slice_at(inquiry->file, inquiry->system, core, inquiry->time_ns);
    if (!*slice.kind)
        return;
    tw_glyph glyph = tw_slice_glyph(slice);
    const char *what = glyph ? tw_glyph_looks[glyph].meaning : "idle";
    if (slice.task != TW_NONE)
        what = tw_format(notes->arena, "%s: %s", what, inquiry->system->tasks[slice.task].name);
    if (slice.task != TW_NONE && slice.job != TW_NEVER)
        what = tw_format(notes->arena, "%s, job %" PRIu64 ",", what, slice.job);
    tw_notes_add(notes, glyph, "%s %s", what, tw_interval_text(notes->arena, slice.when));
}

static uint64_t next_change(const tw_inquiry *inquiry, size_t core, bool later)
{
    if (!later && inquiry->cell.from == 0)
        return TW_NEVER;
    uint64_t edge = (later ? inquiry->cell.to : inquiry->cell.from) - 1;
    tw_interval when = tw_slice_at(inquiry->file, inquiry->system, core, edge).when;
    return later ? when.to : when.from;
}

const tw_lane_kind tw_core_lane = {false, draw, explain, next_change};
