/* Aligned columns of text for reports. Cells are made plain, so users' text can go in as it is. */
#ifndef SIM_BASE_TABLE_H
#define SIM_BASE_TABLE_H

#include "sim/base/arena.h"

#include <stdint.h>
#include <stdio.h>

typedef struct {
    tw_arena *arena;
    const char *alignments; /* 'l' or 'r' for each column */
    const char **cells;
    size_t cell_count;
} tw_table;

/* A table whose first row is the headings, one for each alignment. */
tw_table tw_table_make(tw_arena *arena, const char *alignments, const char *const *headings);

/* Fills the next cell, row by row. */
__attribute__((format(printf, 2, 3))) void tw_table_add(tw_table *table, const char *format, ...);

/* A duration, or a dash for TW_NEVER. */
void tw_table_add_time(tw_table *table, uint64_t ns);

void tw_table_print(const tw_table *table, FILE *stream);

#endif
