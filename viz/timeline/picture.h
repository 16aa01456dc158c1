/* The timeline itself: an axis, and lanes under it. The screen and the printout both show this. */
#ifndef VIZ_TIMELINE_PICTURE_H
#define VIZ_TIMELINE_PICTURE_H

#include "viz/timeline/focus.h"

typedef struct {
    tw_trace_file *file;
    const tw_traced_system *system;
    tw_lanes lanes;
    tw_window window;
    size_t name_width; /* the columns to the left of the window */
    bool compact;      /* one row for each lane */
    bool utf8;
    const tw_focus *focus; /* may be NULL */
    bool crowded;          /* set by drawing, if marks were left out */
} tw_picture;

/* Enough for the lanes' names, but no more than a fair part of the width. */
size_t tw_name_width(tw_lanes lanes, size_t width, bool utf8);

size_t tw_lane_rows(const tw_lane *lane, bool compact);

/* A canvas with TW_AXIS_ROWS for the axis, and then the lanes. */
tw_canvas *tw_picture_draw(tw_picture *picture, tw_arena *arena);

/* "3 violations", "no violations"; and whether the run was cut short. */
const char *tw_verdict_text(tw_arena *arena, const tw_trace_file *file);

#endif
