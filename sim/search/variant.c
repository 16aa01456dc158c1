#include "sim/search/variant.h"

#include "sim/model/clock.h"
#include "sim/model/releases.h"

#include <string.h>

tw_model *tw_variant_of(tw_arena *arena, const tw_model *model)
{
    tw_model *variant = TW_NEW(arena, tw_model, 1);
    *variant = *model;
    variant->pins = NULL;
    variant->pin_count = 0;
    for (size_t i = 0; i < model->pin_count; i++)
        *TW_APPEND(arena, variant->pins, variant->pin_count) = model->pins[i];
    return variant;
}

void tw_variant_pin(tw_arena *arena, tw_model *variant, tw_pin pin)
{
    size_t place = variant->pin_count;
    while (place > 0 && tw_pin_order(&variant->pins[place - 1], &pin) >= 0)
        place--;
    if (place == variant->pin_count || tw_pin_order(&variant->pins[place], &pin) != 0) {
        *TW_APPEND(arena, variant->pins, variant->pin_count) = pin;
        memmove(&variant->pins[place + 1], &variant->pins[place],
                (variant->pin_count - 1 - place) * sizeof pin);
    }
    variant->pins[place] = pin;
}

void tw_variant_unpin(tw_model *variant, size_t index)
{
    variant->pin_count--;
    memmove(&variant->pins[index], &variant->pins[index + 1],
            (variant->pin_count - index) * sizeof(tw_pin));
}

uint64_t tw_variant_value(const tw_model *variant, const tw_variable *variable, uint64_t job)
{
    tw_choice choice = {variable->kind, variable->task, job, .range = variable->range};
    return tw_choose(&(tw_choices){.model = variant}, choice, variable->low, variable->high);
}

uint64_t tw_variant_jobs(const tw_model *variant, size_t task, uint64_t before_ns)
{
    const tw_choices choices = {.model = variant};
    tw_release_walk walk = tw_release_walk_start(variant, &choices, task);
    uint64_t end = tw_first_cycle(tw_task_ecu(variant, task), before_ns);
    if (end > 0)
        tw_release_walk_past(&walk, end - 1);
    return walk.count;
}
