#include "viz/trace/file.h"

#include "sim/base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void note_damage(tw_trace_file *file)
{
    if (!file->damage)
        file->damage = tw_format(file->arena, "%s", tw_database_error(file->database));
}

static sqlite3_stmt *find_statement(tw_trace_file *file, const char *sql)
{
    sqlite3_stmt *statement = NULL;
    while ((statement = sqlite3_next_stmt(file->database, statement)))
        if (strcmp(sqlite3_sql(statement), sql) == 0)
            return statement;
    if (sqlite3_prepare_v2(file->database, sql, -1, &statement, NULL) != SQLITE_OK)
        note_damage(file);
    return statement;
}

tw_rows tw_query_with(tw_trace_file *file, const char *sql, const uint64_t *parameters,
                      size_t count)
{
    sqlite3_stmt *statement = find_statement(file, sql);
    sqlite3_reset(statement);
    for (size_t i = 0; statement && i < count; i++)
        tw_database_bind(statement, (int)i + 1, parameters[i]);
    return (tw_rows){file, statement};
}

bool tw_next_row(tw_rows rows)
{
    if (rows.file->damage)
        return false;
    int status = sqlite3_step(rows.statement);
    if (status != SQLITE_ROW && status != SQLITE_DONE)
        note_damage(rows.file);
    return status == SQLITE_ROW;
}

int64_t tw_row_signed(tw_rows rows, int column)
{
    return sqlite3_column_int64(rows.statement, column);
}

double tw_row_real(tw_rows rows, int column)
{
    bool null = sqlite3_column_type(rows.statement, column) == SQLITE_NULL;
    return null ? NAN : sqlite3_column_double(rows.statement, column);
}

uint64_t tw_row_number(tw_rows rows, int column)
{
    int64_t value = tw_row_signed(rows, column);
    bool null = value == 0 && sqlite3_column_type(rows.statement, column) == SQLITE_NULL;
    return null ? TW_NEVER : (uint64_t)value;
}

size_t tw_row_index(tw_rows rows, int column, size_t count)
{
    uint64_t value = tw_row_number(rows, column);
    return value < count ? value : TW_NONE;
}

const char *tw_row_text(tw_rows rows, int column)
{
    const unsigned char *text = sqlite3_column_text(rows.statement, column);
    return text ? (const char *)text : "";
}

const char *tw_row_copy(tw_rows rows, int column)
{
    return tw_format(rows.file->arena, "%s", tw_row_text(rows, column));
}

const char *tw_trace_meta(tw_trace_file *file, const char *key)
{
    tw_rows rows = tw_query(file, "SELECT key, value FROM meta WHERE value IS NOT NULL");
    while (tw_next_row(rows))
        if (strcmp(tw_row_text(rows, 0), key) == 0)
            return tw_row_copy(rows, 1);
    return NULL;
}

static int64_t pragma(tw_trace_file *file, const char *sql)
{
    tw_rows rows = tw_query(file, sql);
    return tw_next_row(rows) ? tw_row_signed(rows, 0) : 0;
}

static void read_meta(tw_trace_file *file)
{
    const char *name = tw_trace_meta(file, "name"), *end = tw_trace_meta(file, "end_ns");
    const char *complete = tw_trace_meta(file, "complete"),
               *why = tw_trace_meta(file, "unfinished");
    const char *violations = tw_trace_meta(file, "violations");
    if (!end || !complete || !violations) {
        file->damage = file->damage ? file->damage : "'meta' lacks a row";
        return;
    }
    file->name = name ? name : "";
    file->end_ns = tw_min(strtoull(end, NULL, 10), INT64_MAX / 2);
    file->violations = strtoull(violations, NULL, 10);
    if (strcmp(complete, "1") != 0)
        file->unfinished = why ? why : "no reason is recorded";
}

static const char foreign[] = "not a Tickwise trace; `tickwise run SCENARIO -o FILE` writes one";

/* Returns why an SQLite file is no trace that this version can read, or NULL. */
static const char *check_format(tw_trace_file *file)
{
    int64_t application = pragma(file, "PRAGMA application_id");
    int64_t format = pragma(file, "PRAGMA user_version");
    if (file->damage)
        return NULL;
    if (application != TW_TRACE_APPLICATION || format < 1)
        return foreign;
    if (format > TW_TRACE_FORMAT)
        return tw_format(file->arena,
                         "the trace has format %jd, which is newer than this Tickwise reads (%d); "
                         "upgrade, or run the scenario again",
                         (intmax_t)format, TW_TRACE_FORMAT);
    if (tw_database_is_cut(file->database))
        file->damage = "its end is missing";
    read_meta(file);
    return NULL;
}

tw_trace_file *tw_trace_file_open(tw_arena *arena, const char *path, tw_diagnostics *diagnostics)
{
    tw_place place = {.file = path};
    if (access(path, R_OK) != 0) {
        tw_error(diagnostics, place, "cannot read: %s", tw_system_error());
        return NULL;
    }
    tw_trace_file *file = TW_NEW(arena, tw_trace_file, 1);
    *file = (tw_trace_file){.arena = arena, .path = path};
    const char *refusal = tw_is_database(path) ? NULL : foreign;
    if (!refusal && tw_database_open(path, SQLITE_OPEN_READONLY, &file->database) != SQLITE_OK) {
        note_damage(file);
    } else if (!refusal) {
        /* A trace may come from anyone, and its views are code. */
        sqlite3_db_config(file->database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
        refusal = check_format(file);
    }
    if (refusal)
        tw_error(diagnostics, place, "%s", refusal);
    if (refusal || file->damage) {
        tw_trace_file_close(file, diagnostics);
        return NULL;
    }
    if (file->unfinished)
        tw_warning(diagnostics, place, "the run is not complete: it stopped at %s (%s)",
                   tw_duration(file->end_ns).text, file->unfinished);
    return file;
}

bool tw_trace_file_close(tw_trace_file *file, tw_diagnostics *diagnostics)
{
    tw_database_close(file->database);
    file->database = NULL;
    return !file->damage ||
           tw_error(diagnostics, (tw_place){.file = file->path},
                    "the trace is damaged (%s); run the scenario again", file->damage);
}
