/* Cost points whose time depends on whether a reader outranks the writer. */
#ifndef PLUGINS_BUFFERS_RANK_COST_H
#define PLUGINS_BUFFERS_RANK_COST_H

#include <tickwise/buffer.h>

#define RANK_ARGUMENTS .arguments = {"lower", "higher"}
#define CHARGE_BY_RANK(point, channel, reader)                                                     \
    TW_CHARGE(point, !(channel)->readers[reader].outranks_writer,                                  \
              (channel)->readers[reader].outranks_writer)

static inline void worst_by_rank(const tw_signal_shape *shape, tw_word reader, size_t *arguments)
{
    arguments[0] = !shape->channel.readers[reader].outranks_writer;
    arguments[1] = shape->channel.readers[reader].outranks_writer;
}

#endif
