#include "sim/base/time_text.h"

#include "sim/base/arena.h"
#include "sim/base/decimal.h"

#include <strings.h>

enum { NS_EXPONENT = -9 };

/* Besides u: the micro sign, the Greek mu, and the capital that both turn into. */
static const tw_time_suffix units[] = {
    {"ns", -9, false},      {"us", -6, false},      {"\u00b5s", -6, false},
    {"\u03bcs", -6, false}, {"\u039cs", -6, false}, {"ms", -3, false},
    {"s", 0, false},        {"cycles", 0, true},    {"cycle", 0, true},
};

const tw_time_suffix *tw_time_suffix_find(const char *name)
{
    for (size_t i = 0; i < TW_COUNT(units); i++)
        if (strcasecmp(units[i].name, name) == 0)
            return &units[i];
    return NULL;
}

bool tw_time_parse_ns(const char *text, uint64_t *ns)
{
    tw_decimal number;
    const char *name = tw_decimal_parse(text, &number);
    if (!name || number.negative || number.ambiguous)
        return false;
    const tw_time_suffix *unit = tw_time_suffix_find(*name || number.digits ? name : "ns");
    if (!unit || unit->cycles)
        return false;
    bool exact = false;
    *ns = tw_decimal_scale(number, 1, unit->exponent - NS_EXPONENT, &exact);
    return *ns != TW_NEVER;
}
