#include "sim/cpu/lines.h"

static bool earlier(const tw_raised_line *a, const tw_raised_line *b)
{
    return a->time != b->time ? a->time < b->time : a->line < b->line;
}

/* Fills a hole in the heap, moving it up or down to where the line belongs. */
static void place(tw_lines *lines, size_t hole, tw_raised_line raised)
{
    tw_raised_line *heap = lines->heap;
    for (; hole > 0 && earlier(&raised, &heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    for (size_t child = 2 * hole + 1; child < lines->count; child = 2 * hole + 1) {
        child += child + 1 < lines->count && earlier(&heap[child + 1], &heap[child]);
        if (!earlier(&heap[child], &raised))
            break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = raised;
    lines->others = lines->count ? heap[0].time : TW_NEVER;
}

void tw_lines_raise(tw_arena *arena, tw_lines *lines, tw_raised_line raised)
{
    if (lines->count == lines->capacity)
        *TW_APPEND(arena, lines->heap, lines->capacity) = raised;
    lines->has_urgent_devices |= raised.level > TW_MASK_KERNEL;
    place(lines, lines->count++, raised);
}

void tw_lines_lift_timer(tw_lines *lines, tw_mask level)
{
    lines->timer_level = level;
    lines->has_urgent_devices = true;
}

uint64_t tw_lines_earliest_urgent(const tw_lines *lines, tw_mask mask)
{
    uint64_t earliest = lines->timer_level > mask ? lines->timer : TW_NEVER;
    for (size_t i = 0; i < lines->count && mask != TW_MASK_ALL; i++)
        if (lines->heap[i].level > mask)
            earliest = tw_min(earliest, lines->heap[i].time);
    return earliest;
}

static size_t most_urgent(const tw_lines *lines, uint64_t now)
{
    size_t best = 0;
    for (size_t i = 1; i < lines->count && lines->has_urgent_devices; i++) {
        const tw_raised_line *rival = &lines->heap[i], *leader = &lines->heap[best];
        if (rival->time <= now &&
            (rival->level != leader->level ? rival->level > leader->level : earlier(rival, leader)))
            best = i;
    }
    return best;
}

static tw_raised_line take_device(tw_lines *lines, uint64_t now)
{
    size_t index = most_urgent(lines, now);
    tw_raised_line taken = lines->heap[index];
    lines->count--;
    if (index < lines->count || lines->count == 0)
        place(lines, index, lines->heap[lines->count]);
    return taken;
}

static bool timer_outranks_devices(const tw_lines *lines, uint64_t now)
{
    return lines->timer_level && lines->timer <= now &&
           lines->timer_level > lines->heap[most_urgent(lines, now)].level;
}

__attribute__((noinline)) tw_raised_line tw_lines_take_among_devices(tw_lines *lines, uint64_t now)
{
    return timer_outranks_devices(lines, now) ? tw_lines_take_timer(lines, now)
                                              : take_device(lines, now);
}
