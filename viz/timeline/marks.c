#include "viz/timeline/marks.h"

#include "sim/base/text.h"
#include "viz/timeline/paint.h"

#include <inttypes.h>
#include <string.h>

typedef enum { UNNAMED, BY_OBJECT, BY_VALUE } naming;

typedef struct {
    const char *kind, *verb;
    tw_glyph bar, line;
    naming label;
    const char *value; /* what the value is, if it has a meaning */
} span_style;

static const span_style span_styles[] = {
    {"lock", "holds", .line = TW_GLYPH_LOCK, .label = BY_OBJECT},
    {"lock-wait", "asks for", .line = TW_GLYPH_WAITING, .label = BY_OBJECT},
    {"self-blocked", "lacks the budget to take", .line = TW_GLYPH_SELF_BLOCKED, .label = BY_OBJECT},
    {"blocked", "waits", .bar = TW_GLYPH_BLOCKED, .label = BY_OBJECT},
    {"token", "has a token of", .line = TW_GLYPH_TOKEN, .label = BY_OBJECT, .value = "token"},
    {"write", "copies into", .line = TW_GLYPH_WRITING, .value = "instance"},
    {"read", "copies from", .line = TW_GLYPH_READING},
    {"isr", "serves the interrupt", .bar = TW_GLYPH_KERNEL},
    {"overrun", "overrun of", .line = TW_GLYPH_OVERRUN},
    {"message", "message of", .bar = TW_GLYPH_MESSAGE, .label = BY_VALUE, .value = "instance"},
};

typedef struct {
    const char *kind;
    tw_glyph glyph;
    const char *value; /* what the value is, if it has a meaning */
    bool value_is_task;
} event_style;

/* Any other kind is only listed by its name. */
static const event_style event_styles[] = {
    {"write", TW_GLYPH_WRITE, "instance", false},
    {"write-begin", TW_GLYPH_NONE, "instance", false},
    {"retry", TW_GLYPH_RETRY, NULL, false},
    {"lock", TW_GLYPH_TAKE, NULL, false},
    {"unlock", TW_GLYPH_UNLOCK, NULL, false},
    {"service-error", TW_GLYPH_NONE, "status", false},
    {"shutdown", TW_GLYPH_NONE, "status", false},
    {"level", TW_GLYPH_NONE, "now", false},
    {"token-start", TW_GLYPH_TOKEN_START, "token", false},
    {"token-finish", TW_GLYPH_TOKEN_END, "token", false},
    {"token-abort", TW_GLYPH_TOKEN_ABORT, "token", false},
    {"rendezvous", TW_GLYPH_RENDEZVOUS, "with", true},
    {"send", TW_GLYPH_NONE, "message", false},
    {"receive", TW_GLYPH_NONE, "message", false},
    {"overwrite", TW_GLYPH_OVERWRITE, "message", false},
};

static span_style style_of_span(const char *kind)
{
    for (size_t i = 0; i < TW_COUNT(span_styles); i++)
        if (strcmp(span_styles[i].kind, kind) == 0)
            return span_styles[i];
    return (span_style){.verb = kind};
}

static event_style style_of_event(const char *kind)
{
    for (size_t i = 0; i < TW_COUNT(event_styles); i++)
        if (strcmp(event_styles[i].kind, kind) == 0)
            return event_styles[i];
    return (event_style){0};
}

void tw_paint_spans(tw_painter *painter, tw_traced_spans spans)
{
    bool crowded = spans.too_many || tw_would_crowd(painter, spans.count);
    painter->crowded |= crowded;
    for (size_t i = 0; i < spans.count; i++) {
        span_style style = style_of_span(spans.items[i].kind);
        tw_paint_stretch(painter, painter->bar_row, spans.items[i].when, style.bar);
        if (!crowded)
            tw_paint_stretch(painter, painter->marks_row, spans.items[i].when, style.line);
    }
}

void tw_label_spans(tw_painter *painter, tw_traced_spans spans)
{
    for (size_t i = 0; i < spans.count; i++) {
        const tw_traced_span *span = &spans.items[i];
        span_style style = style_of_span(span->kind);
        if (style.label == UNNAMED)
            continue;
        const char *text = style.label == BY_OBJECT
                               ? span->object
                               : tw_format(painter->canvas->arena, "%" PRIu64, span->value);
        tw_paint_label(painter, style.line ? painter->marks_row : painter->bar_row, span->when,
                       style.line ? style.line : style.bar, text);
    }
}

void tw_explain_spans(tw_traced_spans spans, tw_notes *notes)
{
    for (size_t i = 0; i < spans.count; i++) {
        const tw_traced_span *span = &spans.items[i];
        span_style style = style_of_span(span->kind);
        const char *what = style.verb;
        if (*span->object)
            what = tw_format(notes->arena, "%s%s %s", what,
                             style.bar == TW_GLYPH_BLOCKED ? " for" : "", span->object);
        if (style.value)
            what = tw_format(notes->arena, "%s (%s %" PRIu64 ")", what, style.value, span->value);
        tw_notes_add(notes, style.line ? style.line : style.bar, "%s %s", what,
                     tw_interval_text(notes->arena, span->when));
    }
}

#define OF_TASK                                                                                    \
    " FROM events WHERE task_id = ? AND time_ns >= ? AND time_ns < ? ORDER BY time_ns, id"

void tw_paint_events(tw_painter *painter, size_t task)
{
    tw_interval seen = tw_window_interval(painter->window);
    tw_marks marks = tw_marks_make(painter);
    tw_rows rows =
        TW_QUERY(painter->file, "SELECT time_ns, kind" OF_TASK, task, seen.from, seen.to);
    while (tw_next_row(rows))
        if (!tw_marks_add(&marks, tw_row_number(rows, 0),
                          style_of_event(tw_row_text(rows, 1)).glyph))
            break;
    tw_marks_paint(&marks);
}

static const char *value_text(const tw_inquiry *inquiry, tw_arena *arena, event_style style,
                              uint64_t value)
{
    if (!style.value)
        return "";
    if (!style.value_is_task)
        return tw_format(arena, ", %s %" PRIu64, style.value, value);
    if (value >= inquiry->system->task_count)
        return "";
    return tw_format(arena, " %s %s", style.value, inquiry->system->tasks[value].name);
}

void tw_explain_events(const tw_inquiry *inquiry, size_t task, tw_notes *notes)
{
    tw_rows rows = TW_QUERY(inquiry->file, "SELECT time_ns, kind, object, value, slot" OF_TASK,
                            task, inquiry->cell.from, inquiry->cell.to);
    for (size_t i = 0; tw_next_row(rows); i++) {
        if (i == TW_MOST_EXPLAINED) {
            tw_notes_add(notes, TW_GLYPH_NONE, "and more in this column: zoom in");
            return;
        }
        const char *kind = tw_row_text(rows, 1), *object = tw_row_text(rows, 2);
        event_style style = style_of_event(kind);
        uint64_t slot = tw_row_number(rows, 4);
        tw_notes_add(notes, style.glyph, "%s%s%s%s%s at %s", kind, *object ? " " : "", object,
                     value_text(inquiry, notes->arena, style, tw_row_number(rows, 3)),
                     slot == TW_NEVER ? "" : tw_format(notes->arena, ", slot %" PRIu64 ",", slot),
                     tw_duration(tw_row_number(rows, 0)).text);
    }
}
