/* For hosts without a switch in assembly. makecontext enters each stack once, to leave a jump
 * buffer at its top; from then on only _setjmp and _longjmp are needed. */

/* The fortified _longjmp refuses to leave the stack that it is on. */
#undef _FORTIFY_SOURCE

#include "sim/cpu/switch.h"

#include <setjmp.h>
#include <stdlib.h>
#include <ucontext.h>

typedef struct {
    jmp_buf start;
    jmp_buf *creator;
    void (*entry)(void *);
    void *argument;
} stack_top;

/* makecontext can pass only ints. */
static stack_top *being_prepared;

static void wait_for_launches(void)
{
    stack_top *volatile top = being_prepared;
    if (!_setjmp(top->start))
        _longjmp(*top->creator, 1);
    top->entry(top->argument);
    abort();
}

void *tw_stack_prepare(char *base, char *end)
{
    stack_top *volatile top = (stack_top *)(void *)end - 1;
    jmp_buf creator;
    ucontext_t context;
    if (getcontext(&context) != 0)
        abort();
    context.uc_stack = (stack_t){.ss_sp = base, .ss_size = (size_t)((char *)top - base)};
    context.uc_link = NULL;
    makecontext(&context, wait_for_launches, 0);
    top->creator = &creator;
    being_prepared = top;
    if (!_setjmp(creator))
        setcontext(&context);
    top->creator = NULL;
    return top;
}

void tw_stack_switch(void **save, void *resume)
{
    jmp_buf here;
    *save = here;
    if (!_setjmp(here))
        _longjmp(resume, 1);
    *save = NULL;
}

void tw_stack_launch(void **save, void *top, void (*entry)(void *), void *argument)
{
    stack_top *target = top;
    target->entry = entry;
    target->argument = argument;
    tw_stack_switch(save, target->start);
}
