/* A time is refused or within the limit on every clock, and it survives being printed. */
#include "sim/base/text.h"
#include "sim/model/keys/times.h"
#include "sim/model/limits.h"
#include "tests/fuzz/target.h"

/* TW_NEVER if it is refused. */
static uint64_t read_at(tw_arena *arena, const char *text, uint64_t hertz)
{
    tw_diagnostics diagnostics = {0};
    tw_reading reader = {.arena = arena, .diagnostics = &diagnostics};
    const tw_node node = {.kind = TW_NODE_TEXT, .text = text};
    const tw_model_ecu ecu = {.cpu = &(tw_cost_table){.hertz = hertz}};
    uint64_t cycles = tw_read_time(&reader, &node, &ecu, TW_NEVER);
    REQUIRE(reader.failed == (cycles == TW_NEVER));
    if (!reader.failed)
        REQUIRE(cycles < TW_TIME_LIMIT && tw_cycles_to_ns(&ecu, cycles) < TW_TIME_LIMIT);
    if (!reader.failed && cycles)
        REQUIRE(tw_read_multiple(&reader, &node, &node, &ecu) == 1);
    return cycles;
}

void fuzz(tw_arena *arena, const char *text)
{
    static const uint64_t clocks[] = {1, 32768, 10000000, TW_MAX_HERTZ};
    for (size_t i = 0; i < TW_COUNT(clocks); i++)
        read_at(arena, text, clocks[i]);
    uint64_t ns = read_at(arena, text, TW_NS_PER_SECOND), plain = 0;
    if (ns == TW_NEVER)
        return;
    REQUIRE(read_at(arena, tw_duration(ns).text, TW_NS_PER_SECOND) == ns);
    if (tw_time_parse_ns(text, &plain))
        REQUIRE(plain == ns || (plain == 0 && ns == 1));
}
