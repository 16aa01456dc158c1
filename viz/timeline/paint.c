#include "viz/timeline/paint.h"

#include "sim/base/text.h"
#include "viz/trace/violations.h"

#include <string.h>

enum { EIGHTHS = 8 };

tw_interval tw_painted_interval(const tw_painter *painter)
{
    return tw_overlap(tw_window_interval(painter->window), (tw_interval){0, painter->file->end_ns});
}

void tw_paint_mark(tw_painter *painter, uint64_t time_ns, tw_glyph glyph)
{
    if (!tw_within(tw_window_interval(painter->window), time_ns))
        return;
    size_t column = painter->left + tw_column_at(painter->window, time_ns);
    tw_glyph present = tw_canvas_cell(painter->canvas, painter->marks_row, column)->glyph;
    if (glyph == TW_GLYPH_RELEASE && present == TW_GLYPH_DEADLINE)
        glyph = TW_GLYPH_RELEASE_AND_DEADLINE;
    tw_canvas_glyph(painter->canvas, painter->marks_row, column, glyph);
}

tw_marks tw_marks_make(tw_painter *painter)
{
    tw_glyph *columns = TW_NEW(painter->canvas->arena, tw_glyph, painter->window.columns);
    return (tw_marks){.painter = painter, .columns = columns};
}

static bool too_many(const tw_marks *marks)
{
    return marks->offered > 2 * tw_row_budget(marks->painter) ||
           tw_would_crowd(marks->painter, marks->marked);
}

bool tw_marks_add(tw_marks *marks, uint64_t time_ns, tw_glyph glyph)
{
    tw_glyph *column = &marks->columns[tw_column_at(marks->painter->window, time_ns)];
    marks->offered++;
    if (glyph > *column) {
        marks->marked += *column == TW_GLYPH_NONE;
        *column = glyph;
    }
    return !too_many(marks);
}

/* Marks of one instant never come apart by zooming, so the second goes into the bar, if that goes
 * on beside it and can spare the cell. */
static size_t row_for_mark(const tw_painter *painter, size_t column)
{
    bool taken =
        tw_canvas_cell(painter->canvas, painter->marks_row, column)->glyph >= TW_GLYPH_FIRST_MARK;
    tw_glyph beside = tw_canvas_cell(painter->canvas, painter->bar_row, column + 1)->glyph;
    bool spare = beside != TW_GLYPH_NONE && beside < TW_GLYPH_FIRST_MARK;
    return taken && spare ? painter->bar_row : painter->marks_row;
}

void tw_marks_paint(const tw_marks *marks)
{
    tw_painter *painter = marks->painter;
    painter->crowded |= too_many(marks);
    for (size_t i = 0; !too_many(marks) && i < painter->window.columns; i++) {
        size_t column = painter->left + i;
        tw_canvas_glyph(painter->canvas, row_for_mark(painter, column), column, marks->columns[i]);
    }
}

void tw_paint_stretch(tw_painter *painter, size_t row, tw_interval when, tw_glyph glyph)
{
    tw_columns touched =
        tw_columns_of(painter->window, tw_overlap(when, tw_painted_interval(painter)));
    for (size_t i = touched.first; i < touched.end; i++)
        tw_canvas_glyph(painter->canvas, row, painter->left + i, glyph);
}

void tw_paint_label(tw_painter *painter, size_t row, tw_interval when, tw_glyph over,
                    const char *text)
{
    tw_canvas *canvas = painter->canvas;
    tw_columns touched = tw_columns_of(painter->window, when);
    if (touched.end - touched.first < 2)
        return;
    size_t width = tw_text_width(tw_displayable(canvas->arena, text, canvas->utf8)), run = 0;
    size_t first = painter->left + touched.first, end = painter->left + touched.end;
    tw_ink ink = tw_glyph_looks[over].ink;
    for (size_t column = first; column < end && run <= width; column++) {
        const tw_cell *cell = tw_canvas_cell(canvas, row, column);
        run = cell->glyph == over && !cell->labelled ? run + 1 : 0;
        if (run > width)
            tw_canvas_text(canvas, row, column - width, width, ink, text);
    }
    /* The name of an outer lock must not stand where an inner one is held. */
    for (size_t column = first; column < end; column++) {
        tw_cell *cell = tw_canvas_cell(canvas, row, column);
        cell->labelled |= cell->glyph == over;
    }
}

/* From 1 to 8, so that a little is never drawn as nothing, nor nearly all as all. */
static size_t eighths(uint64_t part, uint64_t whole)
{
    if (part >= whole)
        return EIGHTHS;
    return tw_max(1, tw_min((tw_scale(part, 2 * (uint64_t)EIGHTHS, whole) + 1) / 2, EIGHTHS - 1));
}

static void paint_block(tw_painter *painter, size_t column, tw_glyph glyph, size_t height)
{
    static const char *const blocks[EIGHTHS] = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    tw_cell *cell =
        tw_canvas_glyph(painter->canvas, painter->bar_row, painter->left + column, glyph);
    if (cell && painter->canvas->utf8)
        snprintf(cell->text, sizeof cell->text, "%s", blocks[height - 1]);
    else if (cell && glyph == TW_GLYPH_LEVEL)
        cell->text[0] = (char)('0' + height);
}

void tw_paint_level(tw_painter *painter, size_t column, uint64_t part, uint64_t whole)
{
    if (part > 0)
        paint_block(painter, column, TW_GLYPH_LEVEL, eighths(part, whole));
}

void tw_paint_usage(tw_painter *painter)
{
    for (size_t i = 0; i < painter->window.columns; i++) {
        const uint64_t *ns = painter->usage[i].ns;
        uint64_t overhead = ns[TW_IN_KERNEL] + ns[TW_IN_SPIN];
        size_t height = eighths(ns[TW_IN_TASK] + overhead, painter->window.step_ns);
        if (overhead > ns[TW_IN_TASK])
            tw_canvas_glyph(painter->canvas, painter->bar_row, painter->left + i,
                            ns[TW_IN_SPIN] > ns[TW_IN_KERNEL] ? TW_GLYPH_SPINNING
                                                              : TW_GLYPH_KERNEL);
        else if (ns[TW_IN_TASK] > 0)
            paint_block(painter, i, height == EIGHTHS ? TW_GLYPH_RUNNING : TW_GLYPH_BRIEFLY,
                        height);
    }
}

tw_glyph tw_slice_glyph(tw_traced_slice slice)
{
    if (strcmp(slice.kind, "task") == 0)
        return TW_GLYPH_RUNNING;
    if (strcmp(slice.kind, "spin") == 0)
        return TW_GLYPH_SPINNING;
    return strcmp(slice.kind, "kernel") == 0 ? TW_GLYPH_KERNEL : TW_GLYPH_NONE;
}

/* One search for each marked column, however many violations it holds. */
void tw_paint_violations(tw_painter *painter, size_t row, size_t task)
{
    tw_interval rest = tw_window_interval(painter->window);
    for (;;) {
        uint64_t next_ns = tw_violation_time(painter->file, task, rest);
        if (!tw_within(rest, next_ns))
            return;
        size_t column = tw_column_at(painter->window, next_ns);
        tw_canvas_glyph(painter->canvas, row, painter->left + column, TW_GLYPH_VIOLATION);
        rest.from = tw_column_interval(painter->window, column).to;
    }
}

uint64_t tw_nearest_time(const tw_inquiry *inquiry, const char *sql, size_t id, bool later)
{
    tw_rows rows = TW_QUERY(inquiry->file, sql, id, inquiry->cell.from, inquiry->cell.to);
    return tw_next_row(rows) ? tw_row_number(rows, later) : TW_NEVER;
}

uint64_t tw_nearer(uint64_t a, uint64_t b, bool later)
{
    return later || a == TW_NEVER || b == TW_NEVER ? tw_min(a, b) : tw_max(a, b);
}

const char *tw_interval_text(tw_arena *arena, tw_interval when)
{
    return tw_format(arena, "from %s to %s (%s)", tw_duration(when.from).text,
                     tw_duration(when.to).text, tw_duration(when.to - when.from).text);
}
