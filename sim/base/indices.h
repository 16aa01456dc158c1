/* Arrays that give each item the index of another. */
#ifndef SIM_BASE_INDICES_H
#define SIM_BASE_INDICES_H

#include "sim/base/arena.h"
#include "sim/base/numbers.h"

/* All are TW_NONE. */
size_t *tw_no_indices(tw_arena *arena, size_t count);

/* Disjoint sets, at first one for each item. A group is known by its first item. */
size_t *tw_groups_make(tw_arena *arena, size_t count);
size_t tw_group_of(size_t *groups, size_t item);
void tw_groups_join(size_t *groups, size_t one, size_t other);

#endif
