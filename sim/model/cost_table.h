/* A CPU: its clock, and the cycles that each cost point takes on it. */
#ifndef SIM_MODEL_COST_TABLE_H
#define SIM_MODEL_COST_TABLE_H

#include "sim/base/arena.h"
#include "sim/base/diagnostics.h"

#include <stdint.h>
#include <tickwise/cost.h>

typedef struct {
    const char *name, *description, *source;
    uint64_t hertz;
    size_t word_bytes; /* what one access moves, and so the grain at which a copy can tear */
    struct tw_cost_entry *entries;
    size_t entry_count;
} tw_cost_table;

/* A table's entry, with its coefficients in the order of one point's arguments. */
typedef struct {
    bool listed; /* false, with all else zero, if the table lacks the point */
    uint64_t base, coefficients[TW_COST_ARGUMENTS];
} tw_price;

/* `name` is a built-in table's, or a path relative to the file of `place`. NULL after an error. */
const tw_cost_table *tw_cost_table_load(tw_arena *arena, const char *name, tw_place place,
                                        tw_diagnostics *diagnostics);

/* `path` names the text in messages. NULL after an error. */
const tw_cost_table *tw_cost_table_parse(tw_arena *arena, const char *path, const char *text,
                                         tw_diagnostics *diagnostics);

/* A path has a slash or a dot in it, which no built-in table's name has. */
bool tw_cost_table_is_path(const char *name);

/* The names of the built-in tables, sorted. */
const char **tw_cost_table_names(tw_arena *arena, size_t *count);

tw_price tw_cost_table_price(const tw_cost_table *table, const tw_cost_point *point);

/* False, with an error, if the table gives the point an argument that it does not have. Only the
 * code knows its points, so whoever prices one must also call this. */
bool tw_cost_table_check(const tw_cost_table *table, const tw_cost_point *point,
                         tw_diagnostics *diagnostics);

static inline uint64_t tw_price_cycles(const tw_price *price, size_t first, size_t second,
                                       size_t third)
{
    return price->base + price->coefficients[0] * first + price->coefficients[1] * second +
           price->coefficients[2] * third;
}

#endif
