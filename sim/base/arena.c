#include "sim/base/arena.h"

#include "sim/base/status.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Under ASan every allocation gets a block of its own, so that an overrun is seen. */
#ifdef TW_SANITIZE_ADDRESS
enum { BLOCK_BYTES = 0 };
#else
enum { BLOCK_BYTES = 32 * 1024 };
#endif

struct tw_arena_block {
    struct tw_arena_block *next;
    size_t used, capacity;
    alignas(max_align_t) unsigned char bytes[];
};

void tw_out_of_memory(void)
{
    fputs("tickwise: out of memory\n", stderr);
    exit(TW_UNFINISHED);
}

static struct tw_arena_block *add_block(tw_arena *arena, size_t bytes)
{
    size_t capacity = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
    struct tw_arena_block *block = calloc(1, sizeof *block + capacity);
    if (!block)
        tw_out_of_memory();
    block->capacity = capacity;
    block->next = arena->blocks;
    arena->blocks = block;
    return block;
}

void *tw_arena_allocate(tw_arena *arena, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        tw_out_of_memory();
    struct tw_arena_block *block = arena->blocks;
    if (!block || block->used + bytes > block->capacity)
        block = add_block(arena, bytes);
    void *memory = block->bytes + block->used;
    block->used += (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    return memory;
}

static void *listed(tw_arena *arena, tw_allocation allocation)
{
    if (arena->takes_inventory) {
        allocation.earlier = arena->inventory;
        arena->inventory = tw_arena_allocate(arena, 1, sizeof allocation);
        *arena->inventory = allocation;
    }
    return allocation.items;
}

void *tw_arena_new(tw_arena *arena, size_t count, size_t size, const char *type)
{
    /* In an inventory, even an empty array needs an address of its own. */
    void *items = tw_arena_allocate(arena, count ? count : arena->takes_inventory, size);
    return listed(arena, (tw_allocation){items, count, size, .type = type});
}

void tw_arena_free(tw_arena *arena)
{
    arena->inventory = NULL;
    while (arena->blocks) {
        struct tw_arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
}

void *tw_arena_grow(tw_arena *arena, void *items, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if (count & (count - 1)) {
        memset((char *)items + count * size, 0, size);
        return listed(arena, (tw_allocation){items, count + 1, .size = size});
    }
    void *larger = tw_arena_allocate(arena, count ? 2 * count : 1, size);
    if (count)
        memcpy(larger, items, count * size);
    return listed(arena, (tw_allocation){larger, count + 1, .size = size});
}

char *tw_vformat(tw_arena *arena, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0)
        tw_out_of_memory();
    char *text = tw_arena_allocate(arena, (size_t)length + 1, 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *tw_format(tw_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = tw_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}
