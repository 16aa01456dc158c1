/* The signal that a core sends to itself. */
#include "kernels/ports/avr/timer.h"

#include <avr/interrupt.h>

static bool signalled;

void tw_port_signal(__attribute__((unused)) tw_word core)
{
    tw_mask mask = tw_port_mask();
    signalled = true;
    TIMSK1 |= _BV(OCIE1B);
    tw_avr_set_alarm(&OCR1B, tw_port_now());
    tw_port_unmask(mask);
}

ISR(TIMER1_COMPB_vect)
{
    if (!signalled)
        return;
    signalled = false;
    tw_avr_serve(TW_LINE_SIGNAL, tw_port_now());
}
