/* The dispatcher's table, from the periods and offsets of routines. */
#ifndef SIM_SYSTEM_DISPATCH_TABLE_H
#define SIM_SYSTEM_DISPATCH_TABLE_H

#include "kernels/common/releases.h"
#include "sim/base/arena.h"

/* The table has a row for each multiple of `period`, and the rows from `lead` on repeat. All is
 * zero if no routine has a period, and the counts saturate at TW_NEVER. */
typedef struct {
    uint64_t period, lead, rows, entries;
} tw_table_shape;

tw_table_shape tw_shape_table(const tw_routine *routines, size_t count);

const tw_dispatch_table *tw_fill_table(tw_arena *arena, const tw_routine *routines, size_t count,
                                       tw_table_shape shape);

/* For the refusal of a table that is too large. */
const char *tw_table_size_text(tw_arena *arena, uint64_t size);

#endif
