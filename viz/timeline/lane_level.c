/* Lanes whose bar is a curve: a server's budget, and what a semaphore, queue or channel holds. */
#include "sim/base/text.h"
#include "viz/timeline/marks.h"
#include "viz/timeline/paint.h"

#include <inttypes.h>

enum { MOST_ROWS_IN_A_COLUMN = 8 };

/* Its rows are (time, value, whether it drains), from an instant back to the start. */
static const char budget_history[] =
    "SELECT time_ns, budget_ns, draining FROM budgets"
    " WHERE server_id = ? AND time_ns <= ? ORDER BY time_ns DESC, id DESC";
static const char level_history[] =
    "SELECT time_ns, level, 0 FROM levels"
    " WHERE object_id = ? AND time_ns <= ? ORDER BY time_ns DESC, id DESC";

typedef struct {
    uint64_t value, since_ns;
    bool draining;
} sample;

/* The highest point of a curve in an interval; in a busy one, among its last few changes. */
static sample peak(tw_trace_file *file, const char *history, size_t id, tw_interval when)
{
    sample highest = {.since_ns = TW_NEVER};
    tw_rows rows = TW_QUERY(file, history, id, when.to - 1);
    for (size_t i = 0; i < MOST_ROWS_IN_A_COLUMN && tw_next_row(rows); i++) {
        sample one = {tw_row_number(rows, 1), tw_row_number(rows, 0), tw_row_number(rows, 2) == 1};
        if (one.draining)
            one.value = tw_earlier(one.value, tw_earlier(when.from, one.since_ns));
        if (i == 0 || one.value > highest.value)
            highest = one;
        if (one.since_ns <= when.from)
            break;
    }
    return highest;
}

static sample sample_at(const tw_inquiry *inquiry, const char *history, size_t id)
{
    return peak(inquiry->file, history, id, (tw_interval){inquiry->time_ns, inquiry->time_ns + 1});
}

/* Returns the value in each column. */
static const uint64_t *paint_curve(tw_painter *painter, const char *history, size_t id,
                                   uint64_t full)
{
    uint64_t *values = TW_NEW(painter->canvas->arena, uint64_t, painter->window.columns);
    size_t end = tw_columns_of(painter->window, tw_painted_interval(painter)).end;
    for (size_t i = 0; i < end; i++) {
        values[i] = peak(painter->file, history, id, tw_column_interval(painter->window, i)).value;
        tw_paint_level(painter, i, values[i], full);
    }
    return values;
}

static void draw_server(tw_painter *painter, size_t id)
{
    paint_curve(painter, budget_history, id, painter->system->servers[id].budget_ns);
    tw_paint_spans(painter,
                   tw_object_spans(painter->file, painter->canvas->arena, "overrun", id,
                                   tw_window_interval(painter->window), tw_row_budget(painter)));
}

static void explain_server(const tw_inquiry *inquiry, size_t id, tw_notes *notes)
{
    const tw_traced_server *server = &inquiry->system->servers[id];
    sample budget = sample_at(inquiry, budget_history, id);
    tw_notes_add(notes, TW_GLYPH_LEVEL, "budget %s%s", tw_duration(budget.value).text,
                 budget.draining ? ", draining" : "");
    tw_explain_spans(tw_object_spans(inquiry->file, notes->arena, "overrun", id, inquiry->cell,
                                     TW_MOST_EXPLAINED),
                     notes);
    tw_notes_add(notes, TW_GLYPH_NONE, "%s server: %s every %s, priority %" PRId64, server->kind,
                 tw_duration(server->budget_ns).text, tw_duration(server->period_ns).text,
                 server->priority);
}

static uint64_t next_budget(const tw_inquiry *inquiry, size_t id, bool later)
{
    return tw_nearest_time(inquiry, TW_NEAREST("budgets", "server_id"), id, later);
}

const tw_lane_kind tw_server_lane = {true, draw_server, explain_server, next_budget};

/* Above the curve, its value wherever that lasts long enough to be written. */
static void draw_object(tw_painter *painter, size_t id)
{
    const uint64_t *levels =
        paint_curve(painter, level_history, id, painter->system->objects[id].capacity);
    size_t end = tw_columns_of(painter->window, tw_painted_interval(painter)).end;
    for (size_t first = 0, after = 0; first < end; first = after) {
        while (after < end && levels[after] == levels[first])
            after++;
        char text[24];
        if ((size_t)sprintf(text, "%" PRIu64, levels[first]) < after - first)
            tw_canvas_text(painter->canvas, painter->marks_row, painter->left + first, TW_NONE,
                           TW_INK_FAINT, text);
    }
}

static void explain_object(const tw_inquiry *inquiry, size_t id, tw_notes *notes)
{
    const tw_traced_object *object = &inquiry->system->objects[id];
    sample level = sample_at(inquiry, level_history, id);
    tw_notes_add(notes, TW_GLYPH_LEVEL, "%s: holds %" PRIu64 " of %" PRIu64 " since %s",
                 object->kind, level.value, object->capacity,
                 tw_duration(level.since_ns == TW_NEVER ? 0 : level.since_ns).text);
}

static uint64_t next_level(const tw_inquiry *inquiry, size_t id, bool later)
{
    return tw_nearest_time(inquiry, TW_NEAREST("levels", "object_id"), id, later);
}

const tw_lane_kind tw_object_lane = {true, draw_object, explain_object, next_level};
