/* What buffer protocols ask of <tickwise/port.h>, from standard OSEK services. Unlike the others,
 * SuspendAllInterrupts may be called in PostTaskHook, and it nests. */
#include "sr_dispatcher.h"

/* A processor with a 16-bit int may move only a byte at a time. */
#define WORDS_CAN_TEAR (sizeof(tw_word) > 1 && sizeof(int) < 4)

tw_mask tw_port_mask(void)
{
    SuspendAllInterrupts();
    return TW_MASK_NONE;
}

void tw_port_unmask(tw_mask mask)
{
    (void)mask;
    ResumeAllInterrupts();
}

tw_word tw_port_load(const tw_word *word)
{
    if (WORDS_CAN_TEAR)
        SuspendAllInterrupts();
    tw_word value = *(const volatile tw_word *)word;
    if (WORDS_CAN_TEAR)
        ResumeAllInterrupts();
    return value;
}

void tw_port_store(tw_word *word, tw_word value)
{
    if (WORDS_CAN_TEAR)
        SuspendAllInterrupts();
    *(volatile tw_word *)word = value;
    if (WORDS_CAN_TEAR)
        ResumeAllInterrupts();
}

bool tw_port_compare_and_swap(tw_word *word, tw_word expected, tw_word desired)
{
    SuspendAllInterrupts();
    bool equal = tw_port_load(word) == expected;
    if (equal)
        tw_port_store(word, desired);
    ResumeAllInterrupts();
    return equal;
}

void tw_port_spin(const tw_word *word, tw_word value)
{
    while (tw_port_load(word) == value)
        SR_WORK_NS(1000);
}

void sr_protocol_fault(void)
{
    sr_fault(SR_PROTOCOL_FAULT);
}
