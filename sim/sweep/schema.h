/* The tables and views of a sweep's file, and the rows that say which study it holds. */
#ifndef SIM_SWEEP_SCHEMA_H
#define SIM_SWEEP_SCHEMA_H

#include "sim/sweep/file.h"

/* PRAGMA application_id ("TWsw") and PRAGMA user_version. */
enum { TW_SWEEP_APPLICATION = 0x54577377, TW_SWEEP_FORMAT = 1 };

/* Creates everything in the main database, with the definition of the one attached as `part`. */
void tw_sweep_create(tw_store *store);

/* Fills the empty database that is attached as `part` with the study's definition. */
void tw_sweep_describe(tw_store *store, const tw_study *study, const char *const *plugins,
                       size_t plugin_count);

extern const char tw_sweep_insert_sql[];
void tw_sweep_bind_row(sqlite3_stmt *insert, const tw_study *study, const tw_sweep_row *row);

#endif
