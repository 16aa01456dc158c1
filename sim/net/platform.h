/* The hosts and links of one run, which SimGrid simulates in another process. Its clock trails the
 * ECUs': it can be moved only to a time before which every message has been handed over. */
#ifndef SIM_NET_PLATFORM_H
#define SIM_NET_PLATFORM_H

#include "sim/model/model.h"
#include "sim/net/wire.h"

typedef struct {
    tw_arena *arena;
    const uint64_t *alone_ns; /* for each transfer: what a message takes with no other under way */
    bool steady;              /* links never change, so no message is faster than that */
    uint64_t clock_ns;
    tw_wire_message *messages; /* those not yet handed over; after an advance, those that arrived */
    size_t count, room;
    const char *failure; /* why it cannot go on, or NULL */
} tw_platform_run;

/* NULL after an error in the user's file. If SimGrid cannot be started, `failure` is set. */
tw_platform_run *tw_platform_open(tw_arena *arena, const tw_model *model,
                                  tw_diagnostics *diagnostics);

/* A message's `route` is its transfer. Those of one ECU must come in the order of time. */
void tw_platform_send(tw_platform_run *platform, tw_wire_message message);

/* Moves the clock to `until_ns`, or to the first arrival before that. Gives the number of arrivals,
 * which stay in `messages` until the next send. */
size_t tw_platform_advance(tw_platform_run *platform, uint64_t until_ns);

void tw_platform_close(tw_platform_run *platform);

#endif
