/* The tables by which a core releases its routines: timers, or the dispatcher's rows. */
#include "sim/base/text.h"
#include "sim/system/builder.h"

#include <inttypes.h>

enum { LARGEST_TABLE = 4 * 1000 * 1000 };

/* The table has a row for each multiple of `period`, and the rows from `lead` on repeat. */
typedef struct {
    uint64_t period, lead, rows, entries;
} table_shape;

static table_shape shape_table(const tw_system_core *core)
{
    const tw_routine *routines = core->routines, *end = routines + core->routine_count;
    uint64_t period = 0, cycle = 1, lead = 0;
    for (const tw_routine *routine = routines; routine < end; routine++) {
        if (!routine->period)
            continue;
        period = tw_gcd(tw_gcd(period, routine->period), routine->offset);
        cycle = cycle == TW_NEVER ? TW_NEVER : tw_lcm(cycle, routine->period);
        if (routine->offset >= routine->period)
            lead = tw_max(lead, routine->offset - routine->period + 1);
    }
    if (!period)
        return (table_shape){0};
    table_shape shape = {.period = period, .lead = tw_divide_up(lead, period)};
    shape.entries = shape.rows = cycle == TW_NEVER ? TW_NEVER : shape.lead + cycle / period;
    uint64_t span = tw_multiply(shape.rows, period);
    for (const tw_routine *routine = routines; routine < end; routine++)
        if (routine->period)
            shape.entries =
                tw_add(shape.entries, tw_divide_up(span - routine->offset, routine->period));
    return shape;
}

/* For each row, how many releases come before it; and after the last, how many there are. */
static size_t *count_releases(tw_arena *scratch, const tw_system_core *core, table_shape shape)
{
    size_t *before = TW_NEW(scratch, size_t, shape.rows + 1);
    for (const tw_routine *routine = core->routines; routine < core->routines + core->routine_count;
         routine++)
        for (uint64_t row = routine->offset / shape.period; routine->period && row < shape.rows;
             row += routine->period / shape.period)
            before[row + 1]++;
    for (uint64_t row = 0; row < shape.rows; row++)
        before[row + 1] += before[row];
    return before;
}

static const tw_dispatch_table *fill_table(const tw_system_core *core, table_shape shape)
{
    tw_arena scratch = {0};
    size_t *next = count_releases(&scratch, core, shape);
    tw_dispatch_table *table = TW_NEW(core->system->arena, tw_dispatch_table, 1);
    tw_word *rows = TW_NEW(core->system->arena, tw_word, shape.entries);
    *table = (tw_dispatch_table){rows, shape.entries, next[shape.lead] + shape.lead, shape.period};
    for (size_t entry = 0; entry < shape.entries; entry++)
        rows[entry] = TW_NOBODY;
    for (tw_word i = 0; i < core->routine_count; i++) {
        const tw_routine *routine = &core->routines[i];
        for (uint64_t row = routine->offset / shape.period; routine->period && row < shape.rows;
             row += routine->period / shape.period)
            rows[next[row]++ + row] = i;
    }
    tw_arena_free(&scratch);
    return table;
}

static bool refuse_table(const tw_system_core *core, table_shape shape)
{
    const tw_model_ecu *ecu = &core->system->model->ecus[core->ecu];
    const char *size = shape.entries == TW_NEVER
                           ? "more than 2^64"
                           : tw_format(core->system->arena, "%" PRIu64, shape.entries);
    return tw_error(core->system->diagnostics, ecu->place,
                    "the dispatcher's table would have %s entries, with a row every %s, and the "
                    "limit is %d; give the periods and offsets a larger common divisor, or use "
                    "'activation: alarms'",
                    size, tw_duration(tw_cycles_to_ns(ecu, shape.period)).text, LARGEST_TABLE);
}

bool tw_build_releases(tw_system_core *core, tw_release_config *config)
{
    tw_arena *arena = core->system->arena;
    const tw_model_ecu *ecu = &core->system->model->ecus[core->ecu];
    size_t timers = 0;
    bool irregular = false;
    for (size_t i = 0; i < core->routine_count; i++) {
        timers += tw_routine_timers(&core->routines[i]);
        irregular |= !core->routines[i].period || core->routines[i].held;
    }
    *config = (tw_release_config){.routines = core->routines,
                                  .count = (tw_word)core->routine_count,
                                  .tick = ecu->tick,
                                  .irregular = irregular ? &tw_irregular_releases : NULL,
                                  .timers = TW_NEW(arena, tw_timer, timers),
                                  .batch = TW_NEW(arena, tw_word, core->routine_count)};
    if (ecu->activation != TW_ACTIVATION_DISPATCHER)
        return true;
    table_shape shape = shape_table(core);
    if (shape.entries > LARGEST_TABLE)
        return refuse_table(core, shape);
    if (shape.period)
        config->table = fill_table(core, shape);
    return true;
}
