/* What the writers and the readers of SQLite files agree on. */
#ifndef SIM_BASE_DATABASE_H
#define SIM_BASE_DATABASE_H

#include "sim/base/numbers.h"

#include <sqlite3.h>
#include <stdbool.h>

/* A trace's PRAGMA application_id ("TWtr") and PRAGMA user_version. */
enum { TW_TRACE_APPLICATION = 0x54577472, TW_TRACE_FORMAT = 1 };

/* As sqlite3_open_v2, but `path` is always a file's name: never a URI, nor ":memory:". */
int tw_database_open(const char *path, int flags, sqlite3 **database);

/* A file's application_id, or TW_NEVER if it is no SQLite file. It comes from the header's bytes,
 * which SQLite itself may refuse to read while a killed writer's journal is left over. */
uint64_t tw_database_application(const char *path);

static inline bool tw_is_database(const char *path)
{
    return tw_database_application(path) != TW_NEVER;
}

/* Whether the file ends within a page. SQLite itself notices only the loss of whole pages. */
bool tw_database_is_cut(sqlite3 *database);

/* Finalizes its statements too. */
void tw_database_close(sqlite3 *database);

_Static_assert(TW_NONE == TW_NEVER, "one value stands for NULL");

/* TW_NEVER and TW_NONE become NULL. */
static inline void tw_database_bind(sqlite3_stmt *statement, int position, uint64_t value)
{
    if (value == TW_NEVER)
        sqlite3_bind_null(statement, position);
    else
        sqlite3_bind_int64(statement, position, (int64_t)value);
}

/* Why the last call failed, in the system's words if the system refused. */
const char *tw_database_error(sqlite3 *database);

#endif
