/* Writes, as C, the tables that can be reached from a pointer. The arena's inventory gives the type
 * and the length of each array, the layouts give the members, and the program's own symbols give
 * the names of functions. */
#ifndef SIM_GENERATE_TABLES_H
#define SIM_GENERATE_TABLES_H

#include "sim/generate/folder.h"
#include "sim/generate/layout.h"

/* Set the first three; the rest starts as zero. */
typedef struct {
    const tw_layouts *layouts;
    uint64_t largest_word, largest_time; /* on the chip */
    struct tw_named_array *arrays;       /* those reached so far */
    size_t array_count, begun;           /* the second counts those whose printing has begun */
    size_t nesting; /* how deep tables lie within others of their type, as loops in loops do */
    const char **externals; /* declarations of what source files define */
    size_t external_count;
    const char *obstacle; /* why the tables cannot be written, or NULL */
} tw_tables;

/* The C for a pointer. An array that it is the first to reach gets a name that starts with `hint`.
 */
const char *tw_tables_pointer(tw_tables *tables, const void *pointer, const char *hint);

/* Defines all that has been reached, and all that this points to. Nothing is to be trusted if there
 * is an `obstacle` afterwards. */
void tw_tables_print(tw_tables *tables, tw_file *file);

#endif
