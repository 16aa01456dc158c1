/* One public view as CSV, after RFC 4180. */
#include "viz/export/formats.h"

#include <string.h>

const char **tw_export_views(tw_trace_file *trace, size_t *count)
{
    const char **names = NULL;
    *count = 0;
    tw_rows rows = tw_query(trace, "SELECT name FROM sqlite_master WHERE type = 'view'"
                                   " AND name NOT GLOB '*[^a-z_]*' ORDER BY name");
    while (tw_next_row(rows))
        *TW_APPEND(trace->arena, names, *count) = tw_row_copy(rows, 0);
    return names;
}

/* A spreadsheet runs a cell that starts as a formula does, unless an apostrophe comes first. */
static void write_text(const char *text, FILE *out)
{
    bool quoted = strpbrk(text, ",\"\r\n") != NULL;
    if (quoted)
        fputc('"', out);
    if (*text && strchr("=+-@\t\r", *text))
        fputc('\'', out);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', out);
        fputc(*text, out);
    }
    if (quoted)
        fputc('"', out);
}

void tw_export_csv(tw_trace_file *trace, const char *view, FILE *out)
{
    tw_rows rows = tw_query(trace, tw_format(trace->arena, "SELECT * FROM \"%s\"", view));
    int columns = sqlite3_column_count(rows.statement);
    for (int column = 0; column < columns; column++) {
        write_text(sqlite3_column_name(rows.statement, column), out);
        fputs(column + 1 < columns ? "," : "\r\n", out);
    }
    while (!ferror(out) && tw_next_row(rows)) {
        for (int column = 0; column < columns; column++) {
            if (sqlite3_column_type(rows.statement, column) == SQLITE_TEXT)
                write_text(tw_row_text(rows, column), out);
            else
                fputs(tw_row_text(rows, column), out);
            fputs(column + 1 < columns ? "," : "\r\n", out);
        }
    }
}
