/* A cost table gives an error, or a clock, a word and prices within the limits. */
#include "sim/model/cost_table.h"
#include "sim/model/limits.h"
#include "tests/fuzz/target.h"

void fuzz(tw_arena *arena, const char *text)
{
    static const tw_cost_point point = {"copy", TW_COST_WRITER, {"bytes", "readers"}};
    tw_diagnostics diagnostics = {0};
    const tw_cost_table *table = tw_cost_table_parse(arena, "input", text, &diagnostics);
    REQUIRE(!table == (diagnostics.errors > 0));
    if (!table)
        return;
    REQUIRE(table->hertz > 0 && table->hertz <= TW_MAX_HERTZ);
    REQUIRE(table->word_bytes > 0 && table->word_bytes <= TW_MAX_WORD_BYTES);
    tw_price price = tw_cost_table_price(table, &point);
    REQUIRE(price.base <= TW_MAX_COST && price.coefficients[2] == 0);
    REQUIRE(tw_cost_table_check(table, &point, &diagnostics) || price.listed);
}
