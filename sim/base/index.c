#include "sim/base/index.h"

#include <string.h>

#define FNV_PRIME UINT64_C(0x100000001b3)

struct tw_index_slot {
    const char *name;
    size_t number;
};

/* The slot that holds the name, or the free one in which it belongs. */
static struct tw_index_slot *find(const tw_index *index, const char *name)
{
    uint64_t hash = 0;
    for (const char *at = name; *at; at++)
        hash = (hash ^ (unsigned char)*at) * FNV_PRIME;
    for (hash = tw_mix(hash, 0);; hash++) {
        struct tw_index_slot *slot = &index->slots[hash & (index->capacity - 1)];
        if (!slot->name || strcmp(slot->name, name) == 0)
            return slot;
    }
}

static void grow(tw_arena *arena, tw_index *index)
{
    tw_index old = *index;
    index->capacity = old.capacity ? 2 * old.capacity : 4;
    index->slots = TW_NEW(arena, struct tw_index_slot, index->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].name)
            *find(index, old.slots[i].name) = old.slots[i];
}

size_t tw_index_get(const tw_index *index, const char *name)
{
    const struct tw_index_slot *slot = index->count ? find(index, name) : NULL;
    return slot && slot->name ? slot->number : TW_NONE;
}

size_t tw_index_set(tw_arena *arena, tw_index *index, const char *name, size_t number)
{
    if (2 * index->count >= index->capacity)
        grow(arena, index);
    struct tw_index_slot *slot = find(index, name);
    size_t before = slot->name ? slot->number : TW_NONE;
    index->count += !slot->name;
    *slot = (struct tw_index_slot){name, number};
    return before;
}
