/* The SQLite file under a trace. It keeps the first error and ignores what follows, so that its
 * callers need to look only once. */
#ifndef SIM_TRACE_STORE_H
#define SIM_TRACE_STORE_H

#include "sim/base/arena.h"
#include "sim/base/database.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    sqlite3 *database;
    tw_arena *arena;
    const char *error; /* or NULL */
    bool *failed;      /* is set along with the error */
} tw_store;

void tw_store_open(tw_store *store, const char *path);
void tw_store_execute(tw_store *store, const char *sql);

/* Takes note of what a call of SQLite has returned. */
void tw_store_check(tw_store *store, int status);

/* Adds one row. `types` has a letter for each value: 't' for a string, 'i' for an int64_t, and 'u'
 * for a uint64_t or size_t. NULL, TW_NEVER and TW_NONE become NULL. */
void tw_store_insert(tw_store *store, const char *table, const char *types, ...);

/* Rows of integers on their way into a table, many to a statement. */
typedef struct {
    tw_store *store;
    const char *table;
    size_t columns, count;
    uint64_t *values;
    sqlite3_stmt *insert; /* of a full batch */
} tw_batch;

tw_batch tw_batch_make(tw_store *store, const char *table, size_t columns);
void tw_batch_add(tw_batch *batch, const uint64_t *row);
void tw_batch_flush(tw_batch *batch);

#define TW_BATCH_ADD(batch, ...) tw_batch_add((batch), (const uint64_t[]){__VA_ARGS__})

#endif
