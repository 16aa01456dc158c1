/* Stands in for the devices that release sporadic tasks: raises their lines by a list in flash. */
#include "kernels/ports/avr/firmware.h"
#include "kernels/ports/avr/timer.h"

#include <avr/interrupt.h>

static const tw_avr_arrival *next, *end;

void tw_avr_replay(const tw_avr_arrival *arrivals, size_t count)
{
    next = arrivals;
    end = arrivals + count;
    TIMSK1 |= _BV(OCIE1A);
    tw_avr_set_alarm(&OCR1A, pgm_read_dword(&next->time));
}

ISR(TIMER1_COMPA_vect)
{
    if (next == end)
        return;
    tw_time time = pgm_read_dword(&next->time);
    if (tw_time_before(tw_port_now(), time))
        return;
    tw_word line = pgm_read_byte(&next->line);
    if (++next != end)
        tw_avr_set_alarm(&OCR1A, pgm_read_dword(&next->time));
    tw_avr_serve(line, time);
}
