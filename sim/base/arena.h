/* Memory that is freed all at once. Allocation never returns NULL: when the host has no more, the
 * program says so, removes its unfinished outputs and exits with TW_UNFINISHED. */
#ifndef SIM_BASE_ARENA_H
#define SIM_BASE_ARENA_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

/* One array that TW_NEW or TW_APPEND has made. */
typedef struct tw_allocation {
    void *items;
    size_t count, size;
    const char *type; /* as TW_NEW spells it; NULL for TW_APPEND */
    struct tw_allocation *earlier;
} tw_allocation;

/* Zero is an empty arena. */
typedef struct {
    struct tw_arena_block *blocks;
    bool takes_inventory; /* set it to have the arrays listed, as writing them out as C needs */
    tw_allocation *inventory;
} tw_arena;

/* Zeroed, and aligned for any type. */
__attribute__((returns_nonnull)) void *tw_arena_allocate(tw_arena *arena, size_t count,
                                                         size_t size);
void tw_arena_free(tw_arena *arena);

#define TW_NEW(arena, type, count) ((type *)tw_arena_new((arena), (count), sizeof(type), #type))
__attribute__((returns_nonnull)) void *tw_arena_new(tw_arena *arena, size_t count, size_t size,
                                                    const char *type);

/* Appends a zeroed item to an array that only this macro has allocated, and gives its address.
 * The array may move. */
#define TW_APPEND(arena, items, count)                                                             \
    ((items) = tw_arena_grow((arena), (items), (count), sizeof *(items)), &(items)[(count)++])
__attribute__((returns_nonnull)) void *tw_arena_grow(tw_arena *arena, void *items, size_t count,
                                                     size_t size);

__attribute__((format(printf, 2, 3), returns_nonnull)) char *tw_format(tw_arena *arena,
                                                                       const char *format, ...);
__attribute__((format(printf, 2, 0), returns_nonnull)) char *
tw_vformat(tw_arena *arena, const char *format, va_list arguments);

/* For memory that does not come from an arena. */
_Noreturn void tw_out_of_memory(void);

#define TW_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
