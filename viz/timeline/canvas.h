/* A grid of character cells, for a terminal or a log. Drawing outside it does nothing, and any text
 * is made plain, so users' names can go in as they are. */
#ifndef VIZ_TIMELINE_CANVAS_H
#define VIZ_TIMELINE_CANVAS_H

#include "sim/base/arena.h"
#include "viz/timeline/glyphs.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    char text[14]; /* a character and its accents; empty to the right of a wide one */
    bool inverse;
    bool labelled; /* the stretch that it is part of has had its chance of a name */
    tw_ink ink;
    tw_glyph glyph;
} tw_cell;

typedef struct {
    tw_arena *arena;
    size_t width, height;
    bool utf8;
    tw_cell *cells;
} tw_canvas;

tw_canvas *tw_canvas_make(tw_arena *arena, size_t width, size_t height, bool utf8);

/* Never NULL: outside the canvas it is a cell that nobody sees. */
tw_cell *tw_canvas_cell(const tw_canvas *canvas, size_t row, size_t column);

/* Returns the cell; or NULL, and leaves it alone, if it has a glyph that matters more. */
tw_cell *tw_canvas_glyph(tw_canvas *canvas, size_t row, size_t column, tw_glyph glyph);

/* Writes at most `room` columns, with an ellipsis if the text is longer. Returns the next column.
 */
size_t tw_canvas_text(tw_canvas *canvas, size_t row, size_t column, size_t room, tw_ink ink,
                      const char *text);

/* Repeats one character over [column, end). */
void tw_canvas_fill(tw_canvas *canvas, size_t row, size_t column, size_t end, tw_ink ink,
                    const char *character);

/* Copies at most `rows` rows of another canvas, from its row `first` on. */
void tw_canvas_copy(tw_canvas *canvas, size_t row, size_t column, const tw_canvas *from,
                    size_t first, size_t rows);

/* The text as it would be drawn: what the terminal cannot show, or would obey, is escaped. */
const char *tw_displayable(tw_arena *arena, const char *text, bool utf8);

static inline const char *tw_canvas_pick(const tw_canvas *canvas, const char *utf8,
                                         const char *ascii)
{
    return canvas->utf8 ? utf8 : ascii;
}

/* Without trailing blanks. */
void tw_canvas_print(const tw_canvas *canvas, FILE *stream, bool colour);

/* How an ink looks, in the numbers of ANSI terminals. */
typedef struct {
    short colour; /* -1: the terminal's own */
    bool bold, faint, inverse;
} tw_ink_look;
extern const tw_ink_look tw_ink_looks[TW_INKS];

/* Whether the user's locale has UTF-8. */
bool tw_locale_is_utf8(void);

#endif
