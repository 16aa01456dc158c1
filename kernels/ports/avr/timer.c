/* Time and interrupts. The clock stands at 0 until the kernel first takes interrupts, so that
 * booting takes no time, as on the virtual CPU. */
#include "kernels/ports/avr/timer.h"

#include "kernels/ports/avr/firmware.h"

#include <avr/interrupt.h>
#include <util/delay_basic.h>

enum { TICK_SHIFT = 3, CYCLES_A_TICK = 1 << TICK_SHIFT };

/* A compare register that is set this many ticks ahead is not passed before it has been written. */
enum { LEAD_TICKS = 3 };

volatile bool tw_avr_served;
static uint16_t overflows;
static tw_time timer_due;
static bool timer_armed;

void tw_avr_init(void)
{
    TIMSK1 = _BV(TOIE1) | _BV(OCIE1C);
    SMCR = _BV(SE); /* the idle mode, in which timers run */
}

ISR(TIMER1_OVF_vect)
{
    overflows++;
}

static inline __attribute__((always_inline)) tw_time masked_now(void)
{
    uint16_t low = TCNT1, high = overflows;
    if (bit_is_set(TIFR1, TOV1) && low < UINT16_MAX / 2)
        high++;
    tw_time ticks = (tw_time)high << 16 | low;
    return ticks << TICK_SHIFT;
}

tw_time tw_port_now(void)
{
    uint8_t status = SREG;
    cli();
    tw_time now = masked_now();
    SREG = status;
    return now;
}

static void let_lead_pass(void)
{
    _delay_loop_1(LEAD_TICKS * CYCLES_A_TICK / 3); /* a turn takes 3 cycles */
}

/* A unit raises its flag as the counter leaves the value that it holds. Setting it first and then
 * looking at the time leaves no moment in which `due` could slip by. */
void tw_avr_set_alarm(volatile uint16_t *compare, tw_time due)
{
    *compare = (uint16_t)((due - 1) >> TICK_SHIFT);
    if (tw_time_before(masked_now() + CYCLES_A_TICK, due))
        return;
    *compare = TCNT1 + LEAD_TICKS - 1;
    let_lead_pass();
}

void tw_port_arm_timer(tw_time due)
{
    timer_due = due;
    timer_armed = true;
    tw_avr_set_alarm(&OCR1C, due);
}

ISR(TIMER1_COMPC_vect)
{
    tw_time now = masked_now();
    if (!timer_armed || tw_time_before(now, timer_due))
        return;
    /* A device that was raised before the stamp is served before it. */
    if (TIFR1 & TIMSK1 & _BV(OCF1A)) {
        tw_avr_set_alarm(&OCR1C, timer_due);
        return;
    }
    timer_armed = false;
    tw_avr_serve(TW_LINE_TIMER, now);
}

/* The chip runs one more instruction after `sei` before it takes an interrupt, and simavr two. */
void tw_port_take_interrupts(void)
{
    if (!TCCR1B) {
        TCCR1B = _BV(CS11);
        let_lead_pass();
    }
    while (TIFR1 & TIMSK1)
        __asm__ volatile("sei\nnop\nnop\ncli" ::: "memory");
}

/* No interrupt can come between `sei` and the instruction after it. */
void tw_port_idle(void)
{
    for (tw_avr_served = false; !tw_avr_served;)
        __asm__ volatile("sei\nsleep\nnop\ncli" ::: "memory");
}
