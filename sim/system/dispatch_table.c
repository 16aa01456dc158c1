#include "sim/system/dispatch_table.h"

#include "sim/base/numbers.h"

#include <inttypes.h>

tw_table_shape tw_shape_table(const tw_routine *routines, size_t count)
{
    const tw_routine *end = routines + count;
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
        return (tw_table_shape){0};
    tw_table_shape shape = {.period = period, .lead = tw_divide_up(lead, period)};
    shape.entries = shape.rows = cycle == TW_NEVER ? TW_NEVER : shape.lead + cycle / period;
    uint64_t span = tw_multiply(shape.rows, period);
    for (const tw_routine *routine = routines; routine < end; routine++)
        if (routine->period)
            shape.entries =
                tw_add(shape.entries, tw_divide_up(span - routine->offset, routine->period));
    return shape;
}

/* For each row, how many releases come before it; and after the last, how many there are. */
static size_t *count_releases(tw_arena *scratch, const tw_routine *routines, size_t count,
                              tw_table_shape shape)
{
    size_t *before = TW_NEW(scratch, size_t, shape.rows + 1);
    for (const tw_routine *routine = routines; routine < routines + count; routine++)
        for (uint64_t row = routine->offset / shape.period; routine->period && row < shape.rows;
             row += routine->period / shape.period)
            before[row + 1]++;
    for (uint64_t row = 0; row < shape.rows; row++)
        before[row + 1] += before[row];
    return before;
}

const tw_dispatch_table *tw_fill_table(tw_arena *arena, const tw_routine *routines, size_t count,
                                       tw_table_shape shape)
{
    tw_arena scratch = {0};
    size_t *next = count_releases(&scratch, routines, count, shape);
    tw_dispatch_table *table = TW_NEW(arena, tw_dispatch_table, 1);
    tw_word *rows = TW_NEW(arena, tw_word, shape.entries);
    *table = (tw_dispatch_table){rows, shape.entries, next[shape.lead] + shape.lead, shape.period};
    for (size_t entry = 0; entry < shape.entries; entry++)
        rows[entry] = TW_NOBODY;
    for (tw_word i = 0; i < count; i++) {
        const tw_routine *routine = &routines[i];
        for (uint64_t row = routine->offset / shape.period; routine->period && row < shape.rows;
             row += routine->period / shape.period)
            rows[next[row]++ + row] = i;
    }
    tw_arena_free(&scratch);
    return table;
}

const char *tw_table_size_text(tw_arena *arena, uint64_t size)
{
    return size == TW_NEVER ? "more than 2^64" : tw_format(arena, "%" PRIu64, size);
}
