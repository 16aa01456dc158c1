/* Contexts. A switch is a call, so it saves only the registers that a call preserves; an interrupt
 * has saved the others on the same stack.
 *
 * Where a job that has lost the core goes on only after all later ones have ended, contexts can
 * share one stack. Each is then launched just below the last that was saved:
 *
 *     | preempted job, its registers | preempted job, its registers | running job ->
 *                                                                    ^ tw_avr_shared_top
 */
#include <avr/io.h>

    .global tw_avr_shared_top
    .lcomm tw_avr_shared_top, 2

/* Saves the caller in the context at r24, unless that is NULL. Leaves Z at the context at r22. */
.macro save
    sbiw r24, 0
    breq 1f
    .irp register, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 28, 29
    push r\register
    .endr
    movw r30, r24
    lds r0, tw_avr_shared_top
    push r0
    lds r0, tw_avr_shared_top + 1
    push r0
    in r24, _SFR_IO_ADDR(SPL)
    in r25, _SFR_IO_ADDR(SPH)
    st Z, r24
    std Z + 1, r25
    sts tw_avr_shared_top, r24
    sts tw_avr_shared_top + 1, r25
1:  movw r30, r22
.endm

    .text

/* (from r24, to r22, entry r20, argument r18) */
    .global tw_port_launch
    .type tw_port_launch, @function
tw_port_launch:
    save
    ldd r24, Z + 2
    ldd r25, Z + 3
    sbiw r24, 0
    brne 2f
    lds r24, tw_avr_shared_top
    lds r25, tw_avr_shared_top + 1
2:  out _SFR_IO_ADDR(SPH), r25
    out _SFR_IO_ADDR(SPL), r24
    movw r24, r18
    movw r30, r20
    ijmp
    .size tw_port_launch, . - tw_port_launch

/* (from r24, to r22) */
    .global tw_port_switch
    .type tw_port_switch, @function
tw_port_switch:
    save
    ld r24, Z
    ldd r25, Z + 1
    out _SFR_IO_ADDR(SPH), r25
    out _SFR_IO_ADDR(SPL), r24
    pop r0
    sts tw_avr_shared_top + 1, r0
    pop r0
    sts tw_avr_shared_top, r0
    .irp register, 29, 28, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2
    pop r\register
    .endr
    ret
    .size tw_port_switch, . - tw_port_switch
