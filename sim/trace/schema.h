/* The tables of a trace, which are private, and the views over them, which are public. */
#ifndef SIM_TRACE_SCHEMA_H
#define SIM_TRACE_SCHEMA_H

#include "sim/trace/store.h"

/* Jobs and slices are most of a trace, and an index would double their cost. They need none, as
 * their keys already group them by task or core and order them by time. */
#define TW_KEY_BITS 36

static inline uint64_t tw_row_key(size_t owner, uint64_t number)
{
    return (uint64_t)owner << TW_KEY_BITS | number;
}

void tw_create_tables(tw_store *store);

/* Indexes, views and, last of all, the marks by which a reader knows a trace. */
void tw_publish_tables(tw_store *store);

#endif
