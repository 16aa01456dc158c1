/* What the ATmega1280 and its port can take. */
#ifndef SIM_GENERATE_AVR_LIMITS_H
#define SIM_GENERATE_AVR_LIMITS_H

#include "sim/plan/plan.h"

enum {
    TW_AVR_HERTZ = 16 * 1000 * 1000,
    TW_AVR_RAM_BYTES = 8192,
    TW_AVR_LARGEST_WORD = UINT8_MAX - 1,  /* below TW_NOBODY */
    TW_AVR_LARGEST_TIME = UINT32_MAX / 4, /* TW_TIME_FAR */
    TW_AVR_ARRIVALS = 6000                /* an array in flash has less than 32 KiB */
};

/* False, with an error, for a plan that cannot become firmware. Whether all of it fits in the RAM
 * is settled only by the linker. */
bool tw_avr_accepts(const tw_plan *plan, tw_diagnostics *diagnostics);

#endif
