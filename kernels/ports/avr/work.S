/* From its first instruction to the end of its `ret`, this takes exactly 18 cycles more than r22 to
 * r25 hold. It changes those registers and r0. */
    .section .text.tw_avr_work, "ax", @progbits
    .global tw_avr_work
    .type tw_avr_work, @function
tw_avr_work:
    /* The turn that ends the loop takes 5 cycles, and each other one 8. */
    subi r22, 8
0:  sbci r23, 0
    sbci r24, 0
    sbci r25, 0
    brcs 1f
    subi r22, 8
    nop
    rjmp 0b
    /* 12 cycles, and as many more as the low three bits say. `lpm` only passes 3 of them. */
1:  sbrc r22, 0
    rjmp .+0
    sbrs r22, 1
    rjmp 2f
    lpm
2:  sbrs r22, 2
    rjmp 3f
    lpm
    rjmp .+0
3:  ret
    .size tw_avr_work, . - tw_avr_work
