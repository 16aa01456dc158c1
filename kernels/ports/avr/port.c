/* The mask, and what a single core makes of the operations between cores. */
#include "kernels/ports/avr/timer.h"

#include <avr/interrupt.h>

tw_core tw_avr_core;

tw_core *tw_port_core(void)
{
    return &tw_avr_core;
}

tw_mask tw_port_mask(void)
{
    tw_mask before = bit_is_set(SREG, SREG_I) ? TW_MASK_NONE : TW_MASK_ALL;
    cli();
    return before;
}

void tw_port_unmask(tw_mask mask)
{
    /* What is pending is taken during the two instructions after `sei`. */
    if (mask == TW_MASK_NONE)
        __asm__ volatile("sei\nnop\nnop" ::: "memory");
    else
        cli();
}

tw_word tw_port_load(const tw_word *word)
{
    return *(const volatile tw_word *)word;
}

void tw_port_store(tw_word *word, tw_word value)
{
    *(volatile tw_word *)word = value;
}

bool tw_port_compare_and_swap(tw_word *word, tw_word expected, tw_word desired)
{
    uint8_t status = SREG;
    cli();
    bool same = tw_port_load(word) == expected;
    if (same)
        tw_port_store(word, desired);
    SREG = status;
    return same;
}

void tw_port_spin(const tw_word *word, tw_word value)
{
    while (tw_port_load(word) == value)
        continue;
}
