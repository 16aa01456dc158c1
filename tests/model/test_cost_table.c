#include "sim/model/cost_table.h"
#include "tests/support/unit.h"

#include <string.h>

#define HEADING "name: chip\nclock: 1.8432 mhz\nword: 2\n"

static const tw_cost_point copy = {"copy", TW_COST_WRITER, {"bytes", "readers"}};

static tw_arena arena;
static tw_diagnostics diagnostics;
static char messages[1000];

static const tw_cost_table *parse(const char *text)
{
    rewind(diagnostics.stream);
    memset(messages, 0, sizeof messages);
    return tw_cost_table_parse(&arena, "chip.yaml", text, &diagnostics);
}

static void assert_said(const char *words)
{
    fflush(diagnostics.stream);
    if (!strstr(messages, words))
        fail_msg("'%s' is not in: %s", words, messages);
}

TEST(coefficients_follow_the_points_order)
{
    const tw_cost_table *table =
        parse(HEADING "costs: {z: 1, copy: {readers: 100, base: 1, bytes: 10}, a: 2}");
    assert_int_equal(table->hertz, 1843200);
    assert_int_equal(table->word_bytes, 2);
    tw_price price = tw_cost_table_price(table, &copy);
    assert_int_equal(tw_price_cycles(&price, 2, 3, 4), 321);
    assert_true(tw_cost_table_check(table, &copy, &diagnostics));
}

TEST(a_listed_zero_differs_from_an_absent_cost)
{
    assert_true(tw_cost_table_price(parse(HEADING "costs: {copy: 0}"), &copy).listed);
    assert_false(tw_cost_table_price(parse(HEADING "costs: {other: 1}"), &copy).listed);
    assert_false(tw_cost_table_price(parse(HEADING), &copy).listed);
}

TEST(a_misspelt_argument_is_an_error)
{
    const tw_cost_table *table = parse(HEADING "costs:\n  copy: {base: 1, byts: 2}");
    assert_false(tw_cost_table_check(table, &copy, &diagnostics));
    assert_said("chip.yaml:5:19: the cost 'copy' has no argument 'byts'; did you mean 'bytes'?");
}

TEST(bad_tables_are_refused)
{
    static const char *const cases[][2] = {
        {"", "a cost table"},
        {"name: x\nword: 1", "'clock' is missing"},
        {"name: x\nword: 1\nclock: 10", "a frequency"},
        {"name: x\nword: 1\nclock: 0Hz", "a frequency"},
        {"name: x\nword: 0\nclock: 1Hz", "'word'"},
        {HEADING "cost: {}", "did you mean 'costs'"},
        {HEADING "costs: [1]", "a map"},
        {HEADING "costs: {a: -1}", "whole number"},
        {HEADING "costs:\n  a: 1,395", "comma"},
        {HEADING "costs: {a: 1,395}", "comma"},
        {HEADING "costs: {a: {base: 1,395}}", "comma"},
        {HEADING "costs: {a: 1, a: 2}", "twice"},
        {HEADING "costs: {a: {b: 1, c: 1, d: 1, e: 1}}", "at most 3"},
    };
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        assert_null(parse(cases[i][0]));
        assert_said(cases[i][1]);
    }
}

TEST(every_built_in_table_has_its_files_name_and_a_source)
{
    size_t count = 0;
    const char **names = tw_cost_table_names(&arena, &count);
    assert_true(count >= 2);
    for (size_t i = 0; i < count; i++) {
        const tw_cost_table *table = tw_cost_table_load(&arena, names[i], TW_NOWHERE, &diagnostics);
        assert_non_null(table);
        assert_string_equal(table->name, names[i]);
        assert_true(*table->source && *table->description);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coefficients_follow_the_points_order),
        cmocka_unit_test(a_listed_zero_differs_from_an_absent_cost),
        cmocka_unit_test(a_misspelt_argument_is_an_error),
        cmocka_unit_test(bad_tables_are_refused),
        cmocka_unit_test(every_built_in_table_has_its_files_name_and_a_source),
    };
    diagnostics.stream = fmemopen(messages, sizeof messages, "w");
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    fclose(diagnostics.stream);
    tw_arena_free(&arena);
    return failures;
}
