/* Numbers by name, in constant time. It cannot be walked, so its order never reaches a result. */
#ifndef SIM_BASE_INDEX_H
#define SIM_BASE_INDEX_H

#include "sim/base/arena.h"
#include "sim/base/numbers.h"

/* Zero is an empty index. */
typedef struct {
    struct tw_index_slot *slots;
    size_t count, capacity;
} tw_index;

/* TW_NONE if the name is not there. */
size_t tw_index_get(const tw_index *index, const char *name);

/* Gives the number that the name had before, or TW_NONE. The name is not copied. */
size_t tw_index_set(tw_arena *arena, tw_index *index, const char *name, size_t number);

#endif
