/* Sentences, each behind a glyph, that are wrapped to fit where they are shown. */
#ifndef VIZ_TIMELINE_NOTES_H
#define VIZ_TIMELINE_NOTES_H

#include "viz/timeline/canvas.h"

typedef struct {
    tw_glyph glyph;
    const char *text;
} tw_note_line;

typedef struct {
    tw_arena *arena;
    tw_note_line *lines;
    size_t count;
} tw_notes;

__attribute__((format(printf, 3, 4))) void tw_notes_add(tw_notes *notes, tw_glyph glyph,
                                                        const char *format, ...);

/* A canvas that is just high enough for them. */
tw_canvas *tw_notes_draw(const tw_notes *notes, size_t width, bool utf8);

/* The same for the meanings of the glyphs on a canvas, or with NULL of all glyphs. */
tw_canvas *tw_legend_draw(tw_arena *arena, const tw_canvas *of, size_t width, bool utf8);

#endif
