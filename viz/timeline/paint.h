/* What the kinds of lanes draw with. */
#ifndef VIZ_TIMELINE_PAINT_H
#define VIZ_TIMELINE_PAINT_H

#include "viz/timeline/lane.h"

/* The most rows of one sort that are worth loading for a lane. */
static inline size_t tw_row_budget(const tw_painter *painter)
{
    return 3 * painter->window.columns;
}

/* Marks in most columns say nothing, and hide those that do. */
static inline bool tw_would_crowd(const tw_painter *painter, uint64_t count)
{
    return 3 * count > 2 * painter->window.columns;
}

/* Marks that are drawn all together, or else not at all since they would crowd the lane. */
typedef struct {
    tw_painter *painter;
    tw_glyph *columns;
    size_t offered, marked;
} tw_marks;

tw_marks tw_marks_make(tw_painter *painter);
bool tw_marks_add(tw_marks *marks, uint64_t time_ns, tw_glyph glyph); /* false: that is enough */
void tw_marks_paint(const tw_marks *marks);

/* The part of the window that the run covers. */
tw_interval tw_painted_interval(const tw_painter *painter);

/* These ignore what lies outside the window. */
void tw_paint_mark(tw_painter *painter, uint64_t time_ns, tw_glyph glyph);
void tw_paint_stretch(tw_painter *painter, size_t row, tw_interval when, tw_glyph glyph);

/* Writes a text into a stretch that has been painted, if some part of it is still wide enough. */
void tw_paint_label(tw_painter *painter, size_t row, tw_interval when, tw_glyph over,
                    const char *text);

/* A bar that is as high as `part` is of `whole`. */
void tw_paint_level(tw_painter *painter, size_t column, uint64_t part, uint64_t whole);

/* Running, kernel time and spinning, from the painter's `usage`. */
void tw_paint_usage(tw_painter *painter);

/* TW_GLYPH_NONE if it is idle. */
tw_glyph tw_slice_glyph(tw_traced_slice slice);

/* Marks each column with a violation of the task, or with TW_NONE of anything. */
void tw_paint_violations(tw_painter *painter, size_t row, size_t task);

/* For next_change(): `sql` takes an id, and the start and the end of the cell; its columns are
 * the nearest time before the cell and the nearest after it. */
uint64_t tw_nearest_time(const tw_inquiry *inquiry, const char *sql, size_t id, bool later);
#define TW_NEAREST(view, key)                                                                      \
    "SELECT (SELECT time_ns FROM " view " WHERE " key " = ?1 AND time_ns < ?2"                     \
    " ORDER BY time_ns DESC), (SELECT time_ns FROM " view " WHERE " key " = ?1 AND time_ns >= ?3"  \
    " ORDER BY time_ns)"

/* Of two times, either of which may be TW_NEVER, the one that is met first in that direction. */
uint64_t tw_nearer(uint64_t a, uint64_t b, bool later);

/* "from 1 ms to 3 ms (2 ms)" */
const char *tw_interval_text(tw_arena *arena, tw_interval when);

#endif
