#include "sim/base/decimal.h"

#include <ctype.h>
#include <string.h>

/* 24 digits and a factor of 14 fit in 128 bits, which hold 10^38. */
enum { KEPT_DIGITS = 24, WIDE_DIGITS = 38, HUGE_EXPONENT = 100000000 };

static tw_wide power_of_ten(int exponent)
{
    tw_wide power = 1;
    while (exponent--)
        power *= 10;
    return power;
}

static bool is_digit(char character)
{
    return isdigit((unsigned char)character);
}

static const char *parse_digits(const char *at, tw_decimal *number, bool fraction)
{
    const tw_wide full = power_of_ten(KEPT_DIGITS - 1);
    for (; is_digit(*at); at++) {
        if (number->digits < full) {
            number->digits = 10 * number->digits + (unsigned)(*at - '0');
            number->exponent -= fraction;
        } else {
            number->exponent += !fraction;
            number->shortened |= *at != '0';
        }
        if (at[1] == '_' && is_digit(at[2]))
            at++;
    }
    return at;
}

static const char *parse_exponent(const char *start, tw_decimal *number)
{
    if (*start != 'e' && *start != 'E')
        return start;
    const char *at = start + 1 + (start[1] == '-' || start[1] == '+');
    if (!is_digit(*at))
        return start;
    int exponent = 0;
    for (; is_digit(*at); at++)
        if (exponent < HUGE_EXPONENT)
            exponent = 10 * exponent + (*at - '0');
    number->exponent += start[1] == '-' ? -exponent : exponent;
    return at;
}

const char *tw_decimal_parse(const char *text, tw_decimal *number)
{
    text += strspn(text, " \t");
    *number = (tw_decimal){.negative = *text == '-'};
    text += *text == '-' || *text == '+';
    if (!is_digit(text[*text == '.']))
        return NULL;
    const char *at = parse_digits(text, number, false);
    if (*at == '.' || (*at == ',' && is_digit(at[1]))) {
        number->ambiguous = *at == ',' && number->digits && strspn(at + 1, "0123456789") == 3;
        at = parse_digits(at + 1, number, true);
    }
    at = parse_exponent(at, number);
    number->negative &= number->digits != 0;
    return at + strspn(at, " \t");
}

uint64_t tw_decimal_scale(tw_decimal number, uint64_t factor, int exponent, bool *exact)
{
    tw_wide value = number.digits * factor;
    *exact = !number.shortened;
    for (exponent += number.exponent; exponent > 0 && value && value < TW_NEVER; exponent--)
        value *= 10;
    if (exponent >= 0 || value == 0)
        return tw_saturate(value);
    if (-exponent > WIDE_DIGITS) {
        *exact = false;
        return 0;
    }
    tw_wide divisor = power_of_ten(-exponent), rest = value % divisor;
    *exact &= rest == 0;
    return tw_saturate(value / divisor + (rest >= divisor - rest));
}

/* Multiplies by ten until the exponent is down to the one given. False if that overflows. */
static bool lower_exponent(tw_decimal *number, int exponent)
{
    for (; number->exponent > exponent; number->exponent--)
        if (__builtin_mul_overflow(number->digits, 10, &number->digits))
            return false;
    return true;
}

uint64_t tw_decimal_quotient(tw_decimal whole, tw_decimal part)
{
    if (!whole.digits || !part.digits || !lower_exponent(&whole, part.exponent) ||
        !lower_exponent(&part, whole.exponent) || whole.digits % part.digits)
        return 0;
    return whole.digits / part.digits > UINT64_MAX ? 0 : (uint64_t)(whole.digits / part.digits);
}
