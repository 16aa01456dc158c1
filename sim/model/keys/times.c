#include "sim/model/keys/times.h"

#include "sim/base/text.h"

#include <inttypes.h>

enum { MOST_ROUNDING_WARNINGS = 5 };

#define UNIT_NAMES "ns, us, ms, s or cycles"

typedef struct {
    tw_decimal number;
    const tw_time_suffix *unit;
} written_time;

void tw_read_default_unit(tw_reading *reader, const tw_node *node)
{
    reader->unit = node ? tw_time_suffix_find(node->text) : NULL;
    if (node && !reader->unit)
        tw_refuse_value(reader, node, UNIT_NAMES);
}

static bool parse_time(tw_reading *reader, const tw_node *node, written_time *time)
{
    const char *unit =
        node ? tw_read_decimal(reader, node, "a time such as 10ms", &time->number) : NULL;
    if (!unit)
        return false;
    if (time->number.negative)
        return tw_refuse_value(reader, node, "a time of zero or more");
    if (!*unit && time->number.digits == 0)
        unit = "ns";
    time->unit = *unit ? tw_time_suffix_find(unit) : reader->unit;
    if (time->unit)
        return true;
    if (*unit)
        return tw_refuse_value(reader, node, "a number and a unit (" UNIT_NAMES ")");
    return tw_refuse(reader, node->place,
                     "the time %.40s has no unit; add one (" UNIT_NAMES
                     ") or set 'unit:' for the whole scenario, and write decimals with a point, "
                     "not a comma",
                     node->text);
}

static uint64_t to_ticks(written_time time, uint64_t hertz, bool *exact)
{
    return tw_decimal_scale(time.number, time.unit->cycles ? 1 : hertz, time.unit->exponent, exact);
}

static void warn_of_rounding(tw_reading *reader, const tw_node *node, uint64_t ticks,
                             uint64_t hertz)
{
    if (++reader->roundings > MOST_ROUNDING_WARNINGS)
        return;
    tw_warning(reader->diagnostics, node->place,
               "%.40s falls between two cycles of a %" PRIu64 " Hz clock; using %" PRIu64 " (%s)%s",
               node->text, hertz, ticks, tw_duration(tw_scale(ticks, TW_NS_PER_SECOND, hertz)).text,
               reader->roundings == MOST_ROUNDING_WARNINGS ? ". No more of these are shown" : "");
}

static bool within_limit(tw_reading *reader, const tw_node *node, uint64_t ticks, uint64_t hertz)
{
    if (ticks < TW_TIME_LIMIT && tw_scale(ticks, TW_NS_PER_SECOND, hertz) < TW_TIME_LIMIT)
        return true;
    return tw_refuse(reader, node->place,
                     "the time %.40s is past the limit of 2^60 cycles or nanoseconds (36 years)",
                     node->text);
}

static uint64_t round_to_ticks(tw_reading *reader, const tw_node *node, written_time time,
                               uint64_t hertz, uint64_t fallback)
{
    bool exact = false;
    uint64_t ticks = tw_max(to_ticks(time, hertz, &exact), time.number.digits != 0);
    if (!within_limit(reader, node, ticks, hertz))
        return fallback;
    if (!exact)
        warn_of_rounding(reader, node, ticks, hertz);
    return ticks;
}

uint64_t tw_read_time(tw_reading *reader, const tw_node *node, const tw_model_ecu *ecu,
                      uint64_t fallback)
{
    written_time time;
    if (!parse_time(reader, node, &time))
        return fallback;
    return round_to_ticks(reader, node, time, ecu->cpu->hertz, fallback);
}

uint64_t tw_read_positive_time(tw_reading *reader, const tw_node *node, const tw_model_ecu *ecu,
                               uint64_t fallback)
{
    written_time time;
    bool exact = false;
    if (!parse_time(reader, node, &time))
        return fallback;
    if (to_ticks(time, ecu->cpu->hertz, &exact))
        return round_to_ticks(reader, node, time, ecu->cpu->hertz, fallback);
    tw_refuse_value(reader, node,
                    tw_format(reader->arena, "at least one cycle of the %" PRIu64 " Hz clock",
                              ecu->cpu->hertz));
    return fallback;
}

/* In cycles times a power of ten, with no rounding. */
static tw_decimal exact_cycles(written_time time, uint64_t hertz)
{
    time.number.digits *= time.unit->cycles ? 1 : hertz;
    time.number.exponent += time.unit->exponent;
    return time.number;
}

uint64_t tw_read_multiple(tw_reading *reader, const tw_node *node, const tw_node *base,
                          const tw_model_ecu *ecu)
{
    written_time whole, part;
    bool exact = false;
    uint64_t hertz = ecu->cpu->hertz;
    if (!parse_time(reader, node, &whole) || !parse_time(reader, base, &part) ||
        !within_limit(reader, node, to_ticks(whole, hertz, &exact), hertz))
        return 0;
    return tw_decimal_quotient(exact_cycles(whole, hertz), exact_cycles(part, hertz));
}

static bool has_one_clock(const tw_model *model)
{
    for (size_t i = 1; i < model->ecu_count; i++)
        if (model->ecus[i].cpu->hertz != model->ecus[0].cpu->hertz)
            return false;
    return model->ecu_count > 0;
}

uint64_t tw_read_ns(tw_reading *reader, const tw_node *node, const tw_model *model,
                    uint64_t fallback)
{
    written_time time;
    if (!parse_time(reader, node, &time))
        return fallback;
    if (!time.unit->cycles)
        return round_to_ticks(reader, node, time, TW_NS_PER_SECOND, fallback);
    if (has_one_clock(model))
        return tw_cycles_to_ns(model->ecus, tw_read_time(reader, node, model->ecus, 0));
    tw_refuse_value(reader, node, "in ns, us, ms or s, since the ECUs' cycles differ");
    return fallback;
}
