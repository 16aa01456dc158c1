#include "sim/model/choices.h"

tw_choices tw_choices_of(const tw_model *model)
{
    static const tw_pick by_execution[] = {
        [TW_EXECUTION_WCET] = TW_PICK_HIGH,
        [TW_EXECUTION_BCET] = TW_PICK_LOW,
        [TW_EXECUTION_RANDOM] = TW_PICK_RANDOM,
    };
    return (tw_choices){.seed = model->seed,
                        .picks = {[TW_CHOICE_WORK] = by_execution[model->execution],
                                  [TW_CHOICE_GAP] = TW_PICK_RANDOM,
                                  [TW_CHOICE_JITTER] = by_execution[model->execution],
                                  [TW_CHOICE_TIE] = TW_PICK_LOW}};
}

uint64_t tw_choose(const tw_choices *choices, tw_choice choice, uint64_t low, uint64_t high)
{
    tw_pick pick = choices->picks[choice.kind];
    if (pick != TW_PICK_RANDOM)
        return pick == TW_PICK_LOW ? low : high;
    uint64_t bits = tw_mix(tw_mix(choices->seed, choice.kind), choice.task);
    return tw_between(tw_mix(tw_mix(bits, choice.job), choice.step), low, high);
}
