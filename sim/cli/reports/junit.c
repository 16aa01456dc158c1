#include "sim/cli/reports/junit.h"

#include "sim/base/text.h"

#include <string.h>

enum { REPLACEMENT = 0xfffd, FIRST_NONCHARACTER = 0xfffe, LAST_NONCHARACTER = 0xffff };

/* XML 1.0 has no way to write the others, not even as references. */
static bool is_xml_character(int32_t character)
{
    return character == '\n' ||
           (character >= ' ' && character != FIRST_NONCHARACTER && character != LAST_NONCHARACTER);
}

static void write_text(FILE *stream, const char *text)
{
    while (*text) {
        const char *start = text;
        int32_t character = tw_next_character(&text);
        if (!is_xml_character(character))
            fprintf(stream, "&#%d;", REPLACEMENT);
        else if (strchr("&<>\"", *start))
            fprintf(stream, "&#%d;", character);
        else
            fwrite(start, 1, (size_t)(text - start), stream);
    }
}

static void write_attribute(FILE *stream, const char *name, const char *value)
{
    fprintf(stream, " %s=\"", name);
    write_text(stream, value);
    fputc('"', stream);
}

static void write_case(FILE *stream, const tw_junit_case *test)
{
    const char *element = test->status == TW_PASS   ? "system-out"
                          : test->status == TW_FAIL ? "failure"
                                                    : "error";
    fputs("    <testcase classname=\"tickwise.check\"", stream);
    write_attribute(stream, "name", test->name);
    write_attribute(stream, "file", test->name);
    fprintf(stream, ">\n      <%s", element);
    if (test->status != TW_PASS) {
        write_attribute(stream, "type", test->type);
        write_attribute(stream, "message", test->message);
    }
    fputc('>', stream);
    write_text(stream, test->text);
    fprintf(stream, "</%s>\n    </testcase>\n", element);
}

void tw_junit_write(FILE *stream, const tw_junit_case *cases, size_t count)
{
    size_t failures = 0, errors = 0;
    for (size_t i = 0; i < count; i++) {
        failures += cases[i].status == TW_FAIL;
        errors += cases[i].status > TW_FAIL;
    }
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", stream);
    for (int depth = 0; depth < 2; depth++)
        fprintf(stream, "%s name=\"tickwise\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n",
                depth ? "  <testsuite" : "<testsuites", count, failures, errors);
    for (size_t i = 0; i < count; i++)
        write_case(stream, &cases[i]);
    fputs("  </testsuite>\n</testsuites>\n", stream);
}
