/* Moves the host's thread from one stack to another, without a system call. */
#ifndef SIM_CPU_SWITCH_H
#define SIM_CPU_SWITCH_H

/* Both put in `save` what a later tw_stack_switch needs in order to return from this call. */
void tw_stack_switch(void **save, void *resume);
void tw_stack_launch(void **save, void *top, void (*entry)(void *), void *argument);

/* Makes the stack from `base` to `end` ready, and gives the `top` to launch it by. */
#ifdef TW_PORTABLE_SWITCH
void *tw_stack_prepare(char *base, char *end);
#else
static inline void *tw_stack_prepare(__attribute__((unused)) char *base, char *end)
{
    return end;
}
#endif

#endif
