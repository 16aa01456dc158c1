/* A chain: its effects, and the data age that the latest of them had. */
#include "sim/base/text.h"
#include "viz/timeline/paint.h"

#include <inttypes.h>

enum { EFFECT, SAMPLE, AGE, REACTION, FIRST_JOB, LAST_JOB };

static tw_rows latest_effect(tw_trace_file *file, size_t chain, uint64_t before_ns)
{
    return TW_QUERY(file,
                    "SELECT effect_ns, sample_ns, age_ns, reaction_ns, first_job, last_job"
                    " FROM latencies WHERE chain_id = ? AND effect_ns < ? ORDER BY effect_ns DESC",
                    chain, before_ns);
}

static void draw(tw_painter *painter, size_t chain)
{
    tw_marks marks = tw_marks_make(painter);
    for (size_t column = 0; column < painter->window.columns; column++) {
        tw_interval cell = tw_column_interval(painter->window, column);
        tw_rows effect = latest_effect(painter->file, chain, cell.to);
        if (cell.from >= tw_painted_interval(painter).to || !tw_next_row(effect))
            continue;
        tw_paint_level(painter, column, tw_row_number(effect, AGE),
                       tw_max(painter->system->chains[chain].worst_age_ns, 1));
        if (tw_row_number(effect, EFFECT) >= cell.from)
            tw_marks_add(&marks, tw_row_number(effect, EFFECT), TW_GLYPH_EFFECT);
    }
    tw_marks_paint(&marks);
}

static void explain(const tw_inquiry *inquiry, size_t id, tw_notes *notes)
{
    const tw_traced_chain *chain = &inquiry->system->chains[id];
    tw_rows effect = latest_effect(inquiry->file, id, inquiry->cell.to);
    if (!tw_next_row(effect)) {
        tw_notes_add(notes, TW_GLYPH_NONE, "no sample has got through this chain yet");
        return;
    }
    tw_notes_add(notes, TW_GLYPH_EFFECT,
                 "data age %s: sampled at %s by %s, job %" PRIu64
                 "; in effect at %s by %s, job %" PRIu64,
                 tw_duration(tw_row_number(effect, AGE)).text,
                 tw_duration(tw_row_number(effect, SAMPLE)).text,
                 inquiry->system->tasks[chain->first_task].name, tw_row_number(effect, FIRST_JOB),
                 tw_duration(tw_row_number(effect, EFFECT)).text,
                 inquiry->system->tasks[chain->last_task].name, tw_row_number(effect, LAST_JOB));
    if (tw_row_number(effect, REACTION) != TW_NEVER)
        tw_notes_add(notes, TW_GLYPH_NONE, "reaction time %s",
                     tw_duration(tw_row_number(effect, REACTION)).text);
}

static uint64_t next_change(const tw_inquiry *inquiry, size_t chain, bool later)
{
    return tw_nearest_time(
        inquiry, TW_NEAREST("(SELECT effect_ns AS time_ns, chain_id FROM latencies)", "chain_id"),
        chain, later);
}

const tw_lane_kind tw_chain_lane = {true, draw, explain, next_change};
