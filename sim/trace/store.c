#include "sim/trace/store.h"

#include <string.h>

enum { BATCH_ROWS = 64 };

void tw_store_check(tw_store *store, int status)
{
    if (status == SQLITE_OK || status == SQLITE_DONE || store->error)
        return;
    store->error = tw_format(store->arena, "%s", tw_database_error(store->database));
    *store->failed = true;
}

void tw_store_open(tw_store *store, const char *path)
{
    tw_store_check(store, tw_database_open(path, SQLITE_OPEN_READWRITE, &store->database));
    /* A file that fails is thrown away whole, so there is nothing to roll back. */
    tw_store_execute(store, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                            "PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = -6000;");
}

void tw_store_execute(tw_store *store, const char *sql)
{
    if (!store->error)
        tw_store_check(store, sqlite3_exec(store->database, sql, NULL, NULL, NULL));
}

/* NULL after an error. */
static sqlite3_stmt *prepare_insert(tw_store *store, const char *table, size_t columns, size_t rows)
{
    sqlite3_str *text = sqlite3_str_new(NULL);
    sqlite3_str_appendf(text, "INSERT OR FAIL INTO %s VALUES (?", table);
    for (size_t i = 1; i < rows * columns; i++)
        sqlite3_str_appendall(text, i % columns ? ",?" : "),(?");
    sqlite3_str_appendall(text, ")");
    char *sql = sqlite3_str_finish(text);
    if (!sql)
        tw_out_of_memory();
    sqlite3_stmt *statement = NULL;
    if (!store->error)
        tw_store_check(store, sqlite3_prepare_v2(store->database, sql, -1, &statement, NULL));
    sqlite3_free(sql);
    return statement;
}

void tw_store_insert(tw_store *store, const char *table, const char *types, ...)
{
    sqlite3_stmt *statement = prepare_insert(store, table, strlen(types), 1);
    if (!statement)
        return;
    va_list values;
    va_start(values, types);
    for (int i = 0; types[i]; i++) {
        if (types[i] == 't')
            sqlite3_bind_text(statement, i + 1, va_arg(values, const char *), -1, SQLITE_STATIC);
        else if (types[i] == 'i')
            sqlite3_bind_int64(statement, i + 1, va_arg(values, int64_t));
        else
            tw_database_bind(statement, i + 1, va_arg(values, uint64_t));
    }
    va_end(values);
    tw_store_check(store, sqlite3_step(statement));
    sqlite3_finalize(statement);
}

tw_batch tw_batch_make(tw_store *store, const char *table, size_t columns)
{
    return (tw_batch){.store = store,
                      .table = table,
                      .columns = columns,
                      .values = TW_NEW(store->arena, uint64_t, columns * BATCH_ROWS)};
}

static void write_batch(tw_batch *batch, sqlite3_stmt *statement)
{
    if (!batch->store->error) {
        for (size_t i = 0; i < batch->count * batch->columns; i++)
            tw_database_bind(statement, (int)i + 1, batch->values[i]);
        tw_store_check(batch->store, sqlite3_step(statement));
        sqlite3_reset(statement);
    }
    batch->count = 0;
}

void tw_batch_add(tw_batch *batch, const uint64_t *row)
{
    memcpy(batch->values + batch->count * batch->columns, row, batch->columns * sizeof *row);
    if (++batch->count < BATCH_ROWS)
        return;
    if (!batch->insert)
        batch->insert = prepare_insert(batch->store, batch->table, batch->columns, BATCH_ROWS);
    write_batch(batch, batch->insert);
}

void tw_batch_flush(tw_batch *batch)
{
    if (batch->count == 0)
        return;
    sqlite3_stmt *rest = prepare_insert(batch->store, batch->table, batch->columns, batch->count);
    write_batch(batch, rest);
    sqlite3_finalize(rest);
}
