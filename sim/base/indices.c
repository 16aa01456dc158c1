#include "sim/base/indices.h"

size_t *tw_no_indices(tw_arena *arena, size_t count)
{
    size_t *indices = TW_NEW(arena, size_t, count);
    for (size_t i = 0; i < count; i++)
        indices[i] = TW_NONE;
    return indices;
}

size_t *tw_groups_make(tw_arena *arena, size_t count)
{
    size_t *groups = TW_NEW(arena, size_t, count);
    for (size_t i = 0; i < count; i++)
        groups[i] = i;
    return groups;
}

size_t tw_group_of(size_t *groups, size_t item)
{
    for (; groups[item] != item; item = groups[item])
        groups[item] = groups[groups[item]];
    return item;
}

void tw_groups_join(size_t *groups, size_t one, size_t other)
{
    size_t a = tw_group_of(groups, one), b = tw_group_of(groups, other);
    groups[tw_max(a, b)] = tw_min(a, b);
}
