/* Decimal numbers, kept exact: 0.1 ms is 100,000 ns and nothing else. */
#ifndef SIM_BASE_DECIMAL_H
#define SIM_BASE_DECIMAL_H

#include "sim/base/numbers.h"

#include <stdbool.h>

/* digits * 10^exponent */
typedef struct {
    tw_wide digits;
    int exponent;
    bool negative;
    bool shortened; /* it had more significant digits than are kept */
    bool ambiguous; /* as in 1,500, where the comma may be a decimal one or group thousands */
} tw_decimal;

/* Reads 12, -0.5, 1,5 or 1e-2 from the start of the text. Gives what follows it and any blanks, or
 * NULL if there is no number. */
const char *tw_decimal_parse(const char *text, tw_decimal *number);

/* The whole number nearest to |number| * factor * 10^exponent, or TW_NEVER if that is too large.
 * The factor is below 10^14. */
uint64_t tw_decimal_scale(tw_decimal number, uint64_t factor, int exponent, bool *exact);

/* |whole| / |part| if that is a whole number of 64 bits; else 0. */
uint64_t tw_decimal_quotient(tw_decimal whole, tw_decimal part);

#endif
