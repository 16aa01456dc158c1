/* Stack switching for the System V ABI. A stack that is not in use holds, from its saved pointer
 * upward, the six registers that a callee must keep and a return address. */

.macro SAVE
    pushq %rbp
    pushq %rbx
    pushq %r12
    pushq %r13
    pushq %r14
    pushq %r15
    movq %rsp, (%rdi)
.endm

    .text

/* void tw_stack_switch(void **save, void *resume) */
    .globl tw_stack_switch
    .type tw_stack_switch, @function
    .p2align 4
tw_stack_switch:
    SAVE
    movq %rsi, %rsp
    popq %r15
    popq %r14
    popq %r13
    popq %r12
    popq %rbx
    popq %rbp
    ret
    .size tw_stack_switch, . - tw_stack_switch

/* void tw_stack_launch(void **save, void *top, void (*entry)(void *), void *argument) */
    .globl tw_stack_launch
    .type tw_stack_launch, @function
    .p2align 4
tw_stack_launch:
    .cfi_startproc
    SAVE
    movq %rsi, %rsp
    .cfi_undefined rip /* a debugger's backtrace ends here */
    xorl %ebp, %ebp
    movq %rcx, %rdi
    call *%rdx
    ud2
    .cfi_endproc
    .size tw_stack_launch, . - tw_stack_launch

    .section .note.GNU-stack, "", @progbits
