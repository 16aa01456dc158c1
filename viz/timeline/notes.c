#include "viz/timeline/notes.h"

#include "sim/base/text.h"

#include <ctype.h>
#include <string.h>

enum { INDENT = 2, LEGEND_GAP = 2 };

void tw_notes_add(tw_notes *notes, tw_glyph glyph, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = tw_vformat(notes->arena, format, arguments);
    va_end(arguments);
    *TW_APPEND(notes->arena, notes->lines, notes->count) = (tw_note_line){glyph, text};
}

/* Takes as many words as fit, but keeps a number with what follows it, such as its unit. */
static const char *take_row(tw_arena *arena, const char **text, size_t room)
{
    const char *start = *text, *end = start, *space = NULL;
    for (size_t width = 0; *end;) {
        if (*end == ' ' && end > start && !isdigit((unsigned char)end[-1]))
            space = end;
        const char *after = end;
        tw_next_character(&after);
        char one[5] = {0};
        width += tw_text_width(memcpy(one, end, (size_t)(after - end)));
        if (width > room && end > start)
            break;
        end = after;
    }
    if (*end && space)
        end = space;
    *text = end + strspn(end, " ");
    return tw_format(arena, "%.*s", (int)(end - start), start);
}

tw_canvas *tw_notes_draw(const tw_notes *notes, size_t width, bool utf8)
{
    tw_notes rows = {.arena = notes->arena};
    for (size_t i = 0; i < notes->count; i++) {
        const char *text = tw_displayable(notes->arena, notes->lines[i].text, utf8);
        for (tw_glyph glyph = notes->lines[i].glyph; *text; glyph = TW_GLYPH_NONE)
            tw_notes_add(&rows, glyph, "%s", take_row(notes->arena, &text, width - INDENT));
    }
    tw_canvas *canvas = tw_canvas_make(notes->arena, width, rows.count, utf8);
    for (size_t i = 0; i < rows.count; i++) {
        tw_canvas_glyph(canvas, i, 0, rows.lines[i].glyph);
        tw_canvas_text(canvas, i, INDENT, width, TW_INK_PLAIN, rows.lines[i].text);
    }
    return canvas;
}

tw_canvas *tw_legend_draw(tw_arena *arena, const tw_canvas *of, size_t width, bool utf8)
{
    bool used[TW_GLYPH_COUNT] = {false};
    for (size_t i = 0; of && i < of->width * of->height; i++)
        used[of->cells[i].glyph] = true;
    tw_canvas *canvas = tw_canvas_make(arena, width, TW_GLYPH_COUNT, utf8);
    size_t row = 0, column = 0;
    for (tw_glyph glyph = 0; glyph < TW_GLYPH_COUNT; glyph++) {
        const char *meaning = tw_glyph_looks[glyph].meaning;
        if (!meaning || (of && !used[glyph]))
            continue;
        if (column > 0 && column + INDENT + strlen(meaning) > width) {
            row++;
            column = 0;
        }
        tw_canvas_glyph(canvas, row, column, glyph);
        column =
            tw_canvas_text(canvas, row, column + INDENT, width, TW_INK_FAINT, meaning) + LEGEND_GAP;
    }
    canvas->height = row + (column > 0);
    return canvas;
}
