/* A signal between ECUs: its messages on their way. */
#include "viz/timeline/marks.h"
#include "viz/timeline/paint.h"

static tw_traced_spans messages(tw_trace_file *file, tw_arena *arena, size_t signal,
                                tw_interval when, size_t most)
{
    return tw_object_spans(file, arena, "message", signal, when, most);
}

static void draw(tw_painter *painter, size_t signal)
{
    painter->spans = messages(painter->file, painter->canvas->arena, signal,
                              tw_window_interval(painter->window), tw_row_budget(painter));
    tw_paint_spans(painter, painter->spans);
}

static void explain(const tw_inquiry *inquiry, size_t id, tw_notes *notes)
{
    const tw_traced_signal *signal = &inquiry->system->signals[id];
    tw_explain_spans(messages(inquiry->file, notes->arena, id, inquiry->cell, TW_MOST_EXPLAINED),
                     notes);
    tw_notes_add(notes, TW_GLYPH_NONE, "%s writes this signal for another ECU",
                 inquiry->system->tasks[signal->writer].name);
}

/* A message leaves when its writer acts. */
static uint64_t next_change(const tw_inquiry *inquiry, size_t signal, bool later)
{
    return tw_nearest_time(inquiry, TW_NEAREST("events", "task_id"),
                           inquiry->system->signals[signal].writer, later);
}

const tw_lane_kind tw_link_lane = {false, draw, explain, next_change};
