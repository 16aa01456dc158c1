#include "sim/analysis/loads.h"

enum { MANY_LOADS = 64, LEADING_BITS = 5 };

static uint64_t round_down(uint64_t period)
{
    unsigned dropped = 0;
    while (period != TW_NEVER && period >> dropped >> LEADING_BITS)
        dropped++;
    return period >> dropped << dropped;
}

void tw_loads_add(tw_arena *arena, tw_loads *loads, tw_load load)
{
    if (load.cost == 0)
        return;
    bool rounds = loads->coarse && loads->count >= MANY_LOADS;
    if (rounds)
        load.period = round_down(load.period);
    for (size_t i = 0; i < loads->count; i++) {
        tw_load *alike = &loads->items[i];
        if (alike->period == load.period && (rounds || alike->jitter == load.jitter)) {
            alike->jitter = tw_max(alike->jitter, load.jitter);
            alike->cost = tw_add(alike->cost, load.cost);
            return;
        }
    }
    *TW_APPEND(arena, loads->items, loads->count) = load;
}
