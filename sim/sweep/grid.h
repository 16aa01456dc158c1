/* The parameters that are varied. A cell of the grid is one value of each. */
#ifndef SIM_SWEEP_GRID_H
#define SIM_SWEEP_GRID_H

#include "sim/base/arena.h"
#include "sim/base/diagnostics.h"

enum { TW_MOST_CELLS = 100000 };

typedef struct {
    const char *key;
    const char **values;
    size_t count;
} tw_parameter;

/* Zero is a grid of one cell. From cell to cell, the last parameter changes fastest. */
typedef struct {
    tw_parameter *parameters;
    size_t count;
} tw_grid;

/* `values` is a list such as "a,b,c", whose items may be ranges: "1..8" or "1ms..5ms:0.5ms". False
 * after an error. */
bool tw_grid_add(tw_arena *arena, tw_grid *grid, const char *key, const char *values,
                 tw_diagnostics *diagnostics);

size_t tw_grid_cells(const tw_grid *grid);

/* The cells from one value of a parameter to its next. */
size_t tw_grid_stride(const tw_grid *grid, size_t parameter);

/* Which of a parameter's values a cell has, and that value. */
size_t tw_grid_position(const tw_grid *grid, size_t cell, size_t parameter);
const char *tw_grid_value(const tw_grid *grid, size_t cell, size_t parameter);

/* "load=0.5 protocol=msrp" */
const char *tw_grid_describe(tw_arena *arena, const tw_grid *grid, size_t cell);

#endif
