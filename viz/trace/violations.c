#include "viz/trace/violations.h"

#define COLUMNS "SELECT id, time_ns, task_id, job FROM violations"
#define FIRST " ORDER BY time_ns, id LIMIT 1"

enum { MOST_COUNTED = 10000 };

static tw_traced_violation first_of(tw_rows rows, const tw_traced_system *system)
{
    if (!tw_next_row(rows))
        return (tw_traced_violation){.task = TW_NONE};
    return (tw_traced_violation){.id = tw_row_number(rows, 0),
                                 .time_ns = tw_row_number(rows, 1),
                                 .task = tw_row_index(rows, 2, system->task_count),
                                 .job = tw_row_number(rows, 3)};
}

tw_traced_violation tw_violation_beside(tw_trace_file *file, const tw_traced_system *system,
                                        uint64_t time_ns, uint64_t id, bool later)
{
    const char *sql = later ? COLUMNS " WHERE time_ns >= ?1 AND (time_ns > ?1 OR id > ?2)" FIRST
                            : COLUMNS " WHERE time_ns <= ?1 AND (time_ns < ?1 OR id < ?2)"
                                      " ORDER BY time_ns DESC, id DESC LIMIT 1";
    return first_of(TW_QUERY(file, sql, time_ns, id), system);
}

#define DURING " time_ns >= ?2 AND time_ns < ?3" FIRST
#define FIRST_OF(task, columns)                                                                    \
    ((task) == TW_NONE ? columns " WHERE" DURING : columns " WHERE task_id = ?1 AND" DURING)

tw_traced_violation tw_violation_during(tw_trace_file *file, const tw_traced_system *system,
                                        size_t task, tw_interval when)
{
    return first_of(TW_QUERY(file, FIRST_OF(task, COLUMNS), task, when.from, when.to), system);
}

uint64_t tw_violation_time(tw_trace_file *file, size_t task, tw_interval when)
{
    tw_rows rows =
        TW_QUERY(file, FIRST_OF(task, "SELECT time_ns FROM violations"), task, when.from, when.to);
    return tw_next_row(rows) ? tw_row_number(rows, 0) : TW_NEVER;
}

uint64_t tw_violation_ordinal(tw_trace_file *file, tw_traced_violation violation)
{
    tw_rows rows =
        TW_QUERY(file, "SELECT id FROM violations ORDER BY time_ns, id LIMIT ?", MOST_COUNTED);
    for (uint64_t ordinal = 1; tw_next_row(rows); ordinal++)
        if (tw_row_number(rows, 0) == violation.id)
            return ordinal;
    return 0;
}

const char *tw_violation_text(tw_trace_file *file, tw_arena *arena, tw_traced_violation violation)
{
    tw_rows rows = TW_QUERY(file, "SELECT kind, detail FROM violations WHERE id = ?", violation.id);
    if (!tw_next_row(rows))
        return "";
    return tw_format(arena, "%s: %s", tw_row_text(rows, 0), tw_row_text(rows, 1));
}
