#include "sim/generate/tables.h"

#include "sim/base/text.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <string.h>
#include <tickwise/port.h>

enum { LINE_WIDTH = 100 };

typedef struct tw_named_array {
    const tw_allocation *allocation;
    const char *name, *type;
    size_t parent; /* the array that was the first to point to it, or TW_NONE */
    size_t nesting;
} named_array;

static tw_arena *arena_of(const tw_tables *tables)
{
    return tables->layouts->arena;
}

static const char *give_up(tw_tables *tables, const char *obstacle)
{
    if (!tables->obstacle)
        tables->obstacle = obstacle;
    return "0";
}

static bool is_zero(const void *memory, size_t size)
{
    const unsigned char *bytes = memory;
    return size == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0);
}

static bool is_type(const char *type, const char *name)
{
    return type && name && strcmp(type, name) == 0;
}

/* The inventory has the latest first, and so an array that has grown at its full length. */
static const tw_allocation *allocation_at(const tw_tables *tables, const void *pointer)
{
    const tw_allocation *found = arena_of(tables)->inventory;
    while (found && pointer != found->items &&
           (uintptr_t)pointer - (uintptr_t)found->items >= found->count * found->size)
        found = found->earlier;
    return found;
}

static size_t nesting_of(const tw_tables *tables, const char *type, size_t parent)
{
    size_t above = parent;
    while (above != TW_NONE && !is_type(tables->arrays[above].type, type))
        above = tables->arrays[above].parent;
    return parent == TW_NONE ? 0 : tables->arrays[parent].nesting + (above != TW_NONE);
}

static named_array reach(tw_tables *tables, const tw_allocation *allocation,
                         const tw_layout_member *by)
{
    size_t i = 0, parent = tables->begun ? tables->begun - 1 : TW_NONE;
    while (i < tables->array_count && tables->arrays[i].allocation != allocation)
        i++;
    if (i == tables->array_count) {
        named_array array = {allocation, tw_format(arena_of(tables), "%s_%zu", by->name, i),
                             allocation->type, parent,
                             nesting_of(tables, allocation->type, parent)};
        *TW_APPEND(arena_of(tables), tables->arrays, tables->array_count) = array;
        tables->nesting = tw_max(tables->nesting, array.nesting);
    }
    if (!tables->arrays[i].type)
        tables->arrays[i].type = by->type;
    return tables->arrays[i];
}

static void declare_external(tw_tables *tables, const char *type, const char *symbol)
{
    const char *declaration = tw_format(arena_of(tables), "extern const %s %s;", type, symbol);
    for (size_t i = 0; i < tables->external_count; i++)
        if (strcmp(tables->externals[i], declaration) == 0)
            return;
    *TW_APPEND(arena_of(tables), tables->externals, tables->external_count) = declaration;
}

static const char *symbol_text(tw_tables *tables, const void *pointer,
                               const tw_layout_member *member)
{
    Dl_info info;
    if (!dladdr(pointer, &info) || !info.dli_sname || info.dli_saddr != pointer)
        return give_up(tables, tw_format(arena_of(tables),
                                         "`%s` points to something without a public name; what a "
                                         "table names must not be static",
                                         member->name));
    if (!member->type)
        return info.dli_sname; /* a function */
    declare_external(tables, member->type, info.dli_sname);
    return tw_format(arena_of(tables), "&%s", info.dli_sname);
}

/* ".name" for the member at an offset within a struct. */
static const char *member_path(tw_tables *tables, const char *type, size_t offset)
{
    const tw_layout *layout = type ? tw_layout_of(tables->layouts, type) : NULL;
    for (size_t i = 0; layout && i < layout->member_count; i++)
        if (layout->members[i].offset == offset)
            return tw_format(arena_of(tables), ".%s", layout->members[i].name);
    return give_up(tables, "a table points into the middle of a struct that has no layout");
}

/* Then a pointer to it may be meant for either. */
static bool begins_with_struct(const tw_tables *tables, const char *type)
{
    const tw_layout *layout = type ? tw_layout_of(tables->layouts, type) : NULL;
    return layout && layout->members && layout->members->type && !layout->members->is_pointer;
}

static const char *pointer_text(tw_tables *tables, const void *pointer,
                                const tw_layout_member *member)
{
    const tw_allocation *allocation = pointer ? allocation_at(tables, pointer) : NULL;
    if (pointer && !allocation)
        return symbol_text(tables, pointer, member);
    if (!allocation || allocation->count == 0)
        return "NULL";
    named_array array = reach(tables, allocation, member);
    size_t offset = (uintptr_t)pointer - (uintptr_t)allocation->items;
    size_t index = offset / allocation->size, within = offset % allocation->size;
    const char *cast =
        within == 0 && begins_with_struct(tables, array.type) ? "(const void *)" : "";
    if (offset == 0)
        return tw_format(arena_of(tables), "%s%s", cast, array.name);
    return tw_format(arena_of(tables), "%s&%s[%zu]%s", cast, array.name, index,
                     within ? member_path(tables, array.type, within) : "");
}

const char *tw_tables_pointer(tw_tables *tables, const void *pointer, const char *hint)
{
    return pointer_text(tables, pointer, &(tw_layout_member){.name = hint});
}

/* On the host, the size of a number tells a word from a time. */
static const char *number_text(tw_tables *tables, const void *at, const tw_layout_member *member)
{
    if (is_type(member->type, "int32_t"))
        return tw_format(arena_of(tables), "%" PRId32, *(const int32_t *)at);
    if (is_type(member->type, "uint32_t"))
        return tw_format(arena_of(tables), "%" PRIu32, *(const uint32_t *)at);
    uint64_t value = *(const uint8_t *)at, largest = tables->largest_word;
    if (member->size == sizeof(uint16_t))
        return tw_format(arena_of(tables), "%" PRIu16, *(const uint16_t *)at);
    if (member->size == sizeof(tw_word)) {
        value = *(const tw_word *)at;
        if (value == TW_NOBODY)
            return "TW_NOBODY";
    } else if (member->size == sizeof(tw_time)) {
        value = *(const tw_time *)at;
        largest = tables->largest_time;
        if (value == (tw_time)-1)
            return "-1";
    }
    if (value > largest)
        return give_up(tables, tw_format(arena_of(tables),
                                         "`%s` would hold %" PRIu64 ", and the limit is %" PRIu64,
                                         member->name, value, largest));
    return tw_format(arena_of(tables), "%" PRIu64, value);
}

/* Adds to a list in braces, and begins a new line where this one is full. */
static void print_item(tw_file *file, size_t indent, const char *text)
{
    size_t column = strlen(strrchr(file->text, '\n') + 1);
    if (column + 1 + strlen(text) >= LINE_WIDTH || tw_ends_with(file->text, "] = {"))
        tw_file_print(file, "\n%*s", (int)indent, "");
    else if (file->text[file->length - 1] == ',')
        tw_file_print(file, " ");
    tw_file_print(file, "%s", text);
}

/* `label` is the designator that comes before the value. */
static void print_value(tw_tables *tables, tw_file *file, const char *at,
                        const tw_layout_member *member, const char *label, size_t indent)
{
    tw_arena *arena = arena_of(tables);
    const tw_layout *layout = member->type ? tw_layout_of(tables->layouts, member->type) : NULL;
    if (member->is_pointer || !member->type || (layout && !layout->members)) {
        const char *text = member->is_pointer ? pointer_text(tables, *(void *const *)at, member)
                                              : number_text(tables, at, member);
        print_item(file, indent, tw_format(arena, "%s%s,", label, text));
        return;
    }
    if (!layout) {
        give_up(tables,
                tw_format(arena, "a table holds a %s, which only the simulator has", member->type));
        return;
    }
    tw_file_print(file, "\n%*s%s{", (int)indent, "", label);
    for (const tw_layout_member *part = layout->members;
         part < layout->members + layout->member_count; part++)
        if (!is_zero(at + part->offset, part->size))
            print_value(tables, file, at + part->offset, part,
                        tw_format(arena, ".%s = ", part->name), indent + 4);
    tw_file_print(file, "%s},", file->text[file->length - 1] == '{' ? "0" : "");
}

/* What is all zero is state, and so is a context; the rest is constant, but for plain bytes. */
static void print_array(tw_tables *tables, named_array array, tw_file *declarations,
                        tw_file *definitions)
{
    const tw_allocation *all = array.allocation;
    if (!array.type) {
        give_up(tables, tw_format(arena_of(tables), "the type of `%s` is not known", array.name));
        return;
    }
    if (is_type(array.type, "tw_context") || is_zero(all->items, all->count * all->size)) {
        tw_file_print(declarations, "static %s %s[%zu];\n", array.type, array.name, all->count);
        return;
    }
    bool of_pointers = strchr(array.type, '*') != NULL;
    tw_layout_member element = {array.name, 0, all->size, of_pointers,
                                of_pointers ? NULL : array.type};
    const char *type = of_pointers ? tw_format(arena_of(tables), "%sconst", array.type)
                       : is_type(array.type, "uint8_t")
                           ? array.type
                           : tw_format(arena_of(tables), "const %s", array.type);
    const char *head =
        tw_format(arena_of(tables), "static %s %s[%zu]", type, array.name, all->count);
    tw_file_print(declarations, "%s;\n", head);
    tw_file_print(definitions, "\n%s = {", head);
    for (size_t i = 0; i < all->count && !tables->obstacle; i++)
        print_value(tables, definitions, (const char *)all->items + i * all->size, &element, "", 4);
    tw_file_print(definitions, "\n};\n");
}

void tw_tables_print(tw_tables *tables, tw_file *file)
{
    tw_file *definitions = tw_file_make(file->arena);
    while (tables->begun < tables->array_count)
        print_array(tables, tables->arrays[tables->begun++], file, definitions);
    for (size_t i = 0; i < tables->external_count; i++)
        tw_file_print(file, "%s\n", tables->externals[i]);
    tw_file_print(file, "%s", definitions->text);
}
