#include "sim/model/yaml/yaml_text.h"

#include "sim/base/text.h"

#include <string.h>

static bool is_unusual_space(int32_t character)
{
    return character == 0xa0 || character == 0x202f || (character >= 0x2002 && character <= 0x200a);
}

char *tw_yaml_plain_spaces(tw_arena *arena, const char *text)
{
    char *copy = TW_NEW(arena, char, strlen(text) + 1), *end = copy;
    while (*text) {
        const char *start = text;
        if ((unsigned char)*text < 0x80)
            *end++ = *text++;
        else if (is_unusual_space(tw_next_character(&text)))
            *end++ = ' ';
        else
            while (start < text)
                *end++ = *start++;
    }
    return copy;
}

enum { ESCAPE_LENGTH = 6 };

/* The value of a \uXXXX, or 0. */
static unsigned long escaped_unit(const char *at)
{
    char digits[5] = {0};
    if (at[0] != '\\' || at[1] != 'u' || strnlen(at, ESCAPE_LENGTH) < ESCAPE_LENGTH)
        return 0;
    memcpy(digits, at + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtoul(digits, NULL, 16) : 0;
}

/* JSON escapes a character beyond U+FFFF as two halves, which libyaml refuses. */
static void join_surrogates(char *text)
{
    char *end = text;
    for (const char *at = text; *at;) {
        unsigned long high = escaped_unit(at);
        unsigned long low = high >> 10 == 0xd800 >> 10 ? escaped_unit(at + ESCAPE_LENGTH) : 0;
        if (low >> 10 == 0xdc00 >> 10) {
            end += sprintf(end, "\\U%08lx", 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff));
            at += (size_t)2 * ESCAPE_LENGTH;
            continue;
        }
        if (at[0] == '\\' && at[1])
            *end++ = *at++;
        *end++ = *at++;
    }
    *end = '\0';
}

const char *tw_yaml_prepare(tw_arena *arena, const char *text)
{
    char *prepared = tw_yaml_plain_spaces(arena, text);
    if (prepared[strspn(prepared, " \t\n")] == '{')
        join_surrogates(prepared);
    return prepared;
}

/* libyaml also ends a line at U+0085, U+2028 and U+2029. */
static bool ends_line(int32_t character)
{
    return character == '\n' || character == '\r' || character == 0x85 || character == 0x2028 ||
           character == 0x2029;
}

static const char *next_line(const char *text)
{
    while (*text && !ends_line(tw_next_character(&text)))
        continue;
    return text;
}

const char *tw_yaml_find_directive(const char *text, const char *directive)
{
    if (!strstr(text, directive))
        return NULL;
    for (; *text; text = next_line(text))
        if (strncmp(text, directive, strlen(directive)) == 0)
            return text;
    return NULL;
}

yaml_mark_t tw_yaml_mark_at(const char *text, size_t offset)
{
    yaml_mark_t mark = {0};
    for (const char *at = text; *at && at < text + offset;) {
        bool ended = ends_line(tw_next_character(&at));
        mark.line += ended;
        mark.column = ended ? 0 : mark.column + 1;
    }
    return mark;
}

static bool has_c_comment(const char *start, const char *end)
{
    for (const char *at = start; at < end; at++)
        if (at[0] == '/' && (at[1] == '/' || at[1] == '*') && (at == start || at[-1] != ':'))
            return true;
    return false;
}

const char *tw_yaml_likely_cause(tw_arena *arena, const char *text, const yaml_parser_t *failed)
{
    static const struct {
        const char *problem, *cause;
    } causes[] = {
        {"mapping values are not allowed",
         "check the indentation and the space after each ':', and quote text that has ': '"},
        {"expected key", "check the indentation"},
        {"expected '-'", "check the indentation"},
        {"expected ':'", "a key needs ': ' after it"},
        {"expected ',' or", "a comma or a closing bracket is missing"},
        {"escape", "put text that has backslashes in single quotes"},
    };
    /* A comment of the wrong kind is read as text, so it is the next line that fails. */
    const char *start = text;
    for (size_t i = 0; i < failed->problem_mark.line; i++) {
        start = text;
        text = next_line(text);
    }
    const char *line = tw_format(arena, "%.*s", (int)(next_line(text) - text), text);
    if (memchr(line, '\t', strspn(line, " \t-")))
        return "this line is indented with a tab; use spaces";
    if (strncmp(line, "```", 3) == 0)
        return "this line is a Markdown fence; remove it, and the one at the end";
    if (has_c_comment(start, text + strlen(line)))
        return "a comment starts with '#', not '//' or '/*'";
    if (strstr(line, "\u201c") || strstr(line, "\u201d") || strstr(line, "\u2018"))
        return "this line has curly quotes; use straight ones (\")";
    for (size_t i = 0; i < TW_COUNT(causes); i++)
        if (strstr(failed->problem, causes[i].problem))
            return causes[i].cause;
    return "put text that has special characters in quotes, and close each quote and bracket";
}
