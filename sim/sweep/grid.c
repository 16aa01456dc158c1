#include "sim/sweep/grid.h"

#include "sim/base/decimal.h"
#include "sim/base/index.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* A range is counted in millionths, so that 0.1..0.3:0.1 ends at 0.3 exactly. */
enum { MILLION = 1000000 };

typedef struct {
    tw_arena *arena;
    tw_parameter *parameter;
    tw_index seen;
    size_t room; /* the most values that keep the grid within its limit */
    tw_diagnostics *diagnostics;
} value_list;

static bool add_value(value_list *list, const char *value)
{
    tw_parameter *parameter = list->parameter;
    if (!*value)
        return tw_error(list->diagnostics, TW_NOWHERE, "'%s' is given an empty value",
                        parameter->key);
    if (tw_index_set(list->arena, &list->seen, value, 0) != TW_NONE)
        return tw_error(list->diagnostics, TW_NOWHERE, "'%s' is given the value '%s' twice",
                        parameter->key, value);
    if (parameter->count == list->room)
        return tw_error(list->diagnostics, TW_NOWHERE,
                        "with '%s' the grid has more than %d cells, which is the limit",
                        parameter->key, TW_MOST_CELLS);
    *TW_APPEND(list->arena, parameter->values, parameter->count) = value;
    return true;
}

/* One of a range's numbers, or TW_NEVER. All that have a unit must have the same. */
static uint64_t parse_bound(const char *text, const char **unit)
{
    tw_decimal number;
    bool exact = false;
    const char *rest = tw_decimal_parse(text, &number);
    if (!rest || number.negative || (*rest && **unit && strcmp(rest, *unit) != 0))
        return TW_NEVER;
    *unit = *rest ? rest : *unit;
    uint64_t millionths = tw_decimal_scale(number, MILLION, 0, &exact);
    return exact ? millionths : TW_NEVER;
}

static const char *format_value(tw_arena *arena, uint64_t millionths, const char *unit)
{
    char *digits =
        tw_format(arena, "%" PRIu64 ".%06" PRIu64, millionths / MILLION, millionths % MILLION);
    size_t length = strlen(digits);
    while (digits[length - 1] == '0')
        length--;
    length -= digits[length - 1] == '.';
    return tw_format(arena, "%.*s%s", (int)length, digits, unit);
}

static bool add_range(value_list *list, const char *text)
{
    char *from = tw_format(list->arena, "%s", text), *to = strstr(from, "..");
    char *colon = strchr(to, ':');
    *to = '\0';
    if (colon)
        *colon = '\0';
    const char *unit = "";
    uint64_t first = parse_bound(from, &unit), last = parse_bound(to + 2, &unit);
    uint64_t step = colon ? parse_bound(colon + 1, &unit) : MILLION;
    if (last == TW_NEVER || first > last || step == 0 || step == TW_NEVER || *unit == '.' ||
        (!colon && (last - first) % step))
        return tw_error(list->diagnostics, TW_NOWHERE,
                        "'%s' is no range; write FIRST..LAST or FIRST..LAST:STEP, rising and in "
                        "one unit, such as 1..8 or 0.1..0.9:0.05",
                        text);
    for (uint64_t value = first; value <= last; value = tw_add(value, step))
        if (!add_value(list, format_value(list->arena, value, unit)))
            return false;
    return true;
}

/* The length of the first item. A comma within brackets or quotes is part of it. */
static size_t item_length(const char *text)
{
    size_t length = 0, depth = 0;
    for (int quote = 0; text[length] && (text[length] != ',' || depth || quote); length++) {
        int next = (unsigned char)text[length];
        if (quote)
            quote = next == quote ? '\0' : quote;
        else if ((next == '"' || next == '\'') && (length == 0 || depth))
            quote = next;
        else if (next == '[' || next == '{')
            depth++;
        else if ((next == ']' || next == '}') && depth)
            depth--;
    }
    return length;
}

static bool add_items(value_list *list, const char *text)
{
    for (;; text++) {
        text += strspn(text, " ");
        size_t length = item_length(text), kept = length;
        while (kept && text[kept - 1] == ' ')
            kept--;
        const char *item = tw_format(list->arena, "%.*s", (int)kept, text);
        bool range = isdigit((unsigned char)*item) && strstr(item, "..");
        if (!(range ? add_range(list, item) : add_value(list, item)))
            return false;
        text += length;
        if (!*text)
            return true;
    }
}

bool tw_grid_add(tw_arena *arena, tw_grid *grid, const char *key, const char *values,
                 tw_diagnostics *diagnostics)
{
    for (size_t i = 0; i < grid->count; i++)
        if (strcmp(grid->parameters[i].key, key) == 0)
            return tw_error(diagnostics, TW_NOWHERE,
                            "'%s' is varied twice; give all its values in one list", key);
    value_list list = {
        .arena = arena, .room = TW_MOST_CELLS / tw_grid_cells(grid), .diagnostics = diagnostics};
    list.parameter = TW_APPEND(arena, grid->parameters, grid->count);
    list.parameter->key = key;
    return add_items(&list, values);
}

size_t tw_grid_cells(const tw_grid *grid)
{
    return grid->count ? grid->parameters[0].count * tw_grid_stride(grid, 0) : 1;
}

size_t tw_grid_stride(const tw_grid *grid, size_t parameter)
{
    size_t stride = 1;
    for (size_t later = parameter + 1; later < grid->count; later++)
        stride *= grid->parameters[later].count;
    return stride;
}

size_t tw_grid_position(const tw_grid *grid, size_t cell, size_t parameter)
{
    return cell / tw_grid_stride(grid, parameter) % grid->parameters[parameter].count;
}

const char *tw_grid_value(const tw_grid *grid, size_t cell, size_t parameter)
{
    return grid->parameters[parameter].values[tw_grid_position(grid, cell, parameter)];
}

const char *tw_grid_describe(tw_arena *arena, const tw_grid *grid, size_t cell)
{
    const char *text = "";
    for (size_t i = 0; i < grid->count; i++)
        text = tw_format(arena, "%s%s%s=%s", text, i ? " " : "", grid->parameters[i].key,
                         tw_grid_value(grid, cell, i));
    return text;
}
