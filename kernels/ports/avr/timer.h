/* Timer 1 counts freely, once in 8 cycles, and its overflows give the upper bits of the time. Its
 * compare units are alarms, whose interrupts go in this order: A for devices, B for the core's
 * signal, and C for the kernel's timer. */
#ifndef KERNELS_PORTS_AVR_TIMER_H
#define KERNELS_PORTS_AVR_TIMER_H

#include <avr/io.h>
#include <tickwise/port.h>

/* Has a compare unit interrupt at `due`, or at once if that is past. It also does so at every turn
 * of the counter, so its handler must look at the time. Masked. */
void tw_avr_set_alarm(volatile uint16_t *compare, tw_time due);

extern tw_core tw_avr_core;

/* Whether an interrupt has had a line for the kernel since the core went idle. */
extern volatile bool tw_avr_served;

static inline void tw_avr_serve(tw_word line, tw_time stamp)
{
    tw_avr_served = true;
    tw_avr_core.handler(tw_avr_core.kernel, line, stamp);
}

#endif
