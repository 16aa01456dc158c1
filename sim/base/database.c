#include "sim/base/database.h"

#include "sim/base/arena.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

int tw_database_open(const char *path, int flags, sqlite3 **database)
{
    /* Debian builds SQLite to take "file:" as a URI whatever the flags say. */
    tw_arena arena = {0};
    const char *literal = tw_format(&arena, "%s%s", path[0] == '/' ? "" : "./", path);
    int status = sqlite3_open_v2(literal, database, flags | SQLITE_OPEN_NOMUTEX, NULL);
    tw_arena_free(&arena);
    return status;
}

bool tw_database_is_cut(sqlite3 *database)
{
    sqlite3_stmt *statement = NULL;
    sqlite3_prepare_v2(database, "PRAGMA page_size", -1, &statement, NULL);
    int page = sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int(statement, 0) : 0;
    sqlite3_finalize(statement);
    struct stat status;
    return page > 0 && stat(sqlite3_db_filename(database, "main"), &status) == 0 &&
           status.st_size % page != 0;
}

void tw_database_close(sqlite3 *database)
{
    sqlite3_stmt *statement;
    while (database && (statement = sqlite3_next_stmt(database, NULL)))
        sqlite3_finalize(statement);
    sqlite3_close(database);
}

const char *tw_database_error(sqlite3 *database)
{
    int status = sqlite3_errcode(database), cause = sqlite3_system_errno(database);
    if (status == SQLITE_NOMEM)
        tw_out_of_memory();
    bool refused = (status == SQLITE_IOERR || status == SQLITE_CANTOPEN) && cause != 0;
    return refused ? strerror(cause) : sqlite3_errmsg(database);
}

uint64_t tw_database_application(const char *path)
{
    static const char magic[] = "SQLite format 3";
    enum { APPLICATION_OFFSET = 68 };
    unsigned char header[APPLICATION_OFFSET + 4] = {0};
    struct stat status;
    /* Reading from a pipe would take the bytes from whoever reads it next. */
    FILE *stream = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
    if (!stream)
        return TW_NEVER;
    size_t size = fread(header, 1, sizeof header, stream);
    fclose(stream);
    uint64_t application = 0;
    for (size_t i = APPLICATION_OFFSET; i < size; i++)
        application = application << 8 | header[i];
    return memcmp(header, magic, sizeof magic) == 0 ? application : TW_NEVER;
}
