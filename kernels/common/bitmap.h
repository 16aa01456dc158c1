/* A set of priority levels, of which the highest is found at once. */
#ifndef KERNELS_COMMON_BITMAP_H
#define KERNELS_COMMON_BITMAP_H

#include <tickwise/port.h>

#define TW_BITMAP_BITS (8 * sizeof(size_t))
/* Tables are sized and costs are counted for the narrowest size_t, whichever machine does it. */
#define TW_BITMAP_LEAST_BITS 16
#define TW_BITMAP_WORDS(levels) ((levels) / TW_BITMAP_LEAST_BITS + 1)

typedef struct {
    size_t *words; /* TW_BITMAP_WORDS() of them, zero at the start */
    tw_word count;
    tw_word above; /* the highest level plus one, or 0 if there is none */
} tw_bitmap;

extern const tw_cost_point tw_cost_level_add, tw_cost_level_remove;

/* The level must not be in the set. */
static inline void tw_bitmap_add(tw_bitmap *bitmap, tw_word level)
{
    TW_CHARGE(tw_cost_level_add, level % TW_BITMAP_LEAST_BITS);
    bitmap->words[level / TW_BITMAP_BITS] |= (size_t)1 << level % TW_BITMAP_BITS;
    bitmap->count++;
    if (level >= bitmap->above)
        bitmap->above = (tw_word)(level + 1);
}

/* The level must be in the set. */
static inline void tw_bitmap_remove(tw_bitmap *bitmap, tw_word level)
{
    TW_CHARGE(tw_cost_level_remove, level % TW_BITMAP_LEAST_BITS, bitmap->count > 1);
    bitmap->words[level / TW_BITMAP_BITS] &= ~((size_t)1 << level % TW_BITMAP_BITS);
    if (--bitmap->count == 0) {
        bitmap->above = 0;
        return;
    }
    size_t word = (bitmap->above - 1U) / TW_BITMAP_BITS;
    while (!bitmap->words[word])
        word--;
    size_t width = 8 * sizeof(long) - (size_t)__builtin_clzl(bitmap->words[word]);
    bitmap->above = (tw_word)(word * TW_BITMAP_BITS + width);
}

#endif
