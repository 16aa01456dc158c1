/* The ECUs' network controllers: they hand what a task writes to the platform, and raise an
 * interrupt for what arrives. */
#ifndef SIM_SYSTEM_NETWORK_H
#define SIM_SYSTEM_NETWORK_H

#include "sim/net/platform.h"
#include "sim/system/system.h"

/* An inbox's line is this plus its number, which is above those of all other devices. */
enum { TW_LINE_NETWORK = 1 << 24 };

/* Once the channels are built, and before the routines get their ports. */
void tw_build_network(tw_system *system);

/* For a reader on another ECU than the writer, whose routine has its state. */
const tw_channel *tw_connect_inbox(tw_system *system, size_t signal, size_t reader);

/* The run goes on only if the platform has no `failure`. */
void tw_network_attach(tw_system *system, tw_platform_run *platform);

/* In the writer's task: sends a slot that it has just filled to each ECU that reads it. */
void tw_network_send(const tw_job *job, const tw_channel *channel, const void *slot);

/* The driver's part of an inbox's interrupt. */
void tw_network_serve(tw_system *system, tw_word line);

/* The least time from any sending to an arrival. */
uint64_t tw_network_lookahead(const tw_system *system);

/* Up to and at this time, no message that has been sent arrives unknown to its target. */
uint64_t tw_network_clear_until(const tw_system *system);

/* Moves the platform's clock toward a time before which no ECU has anything left to do. */
void tw_network_advance(tw_system *system, uint64_t until_ns);

#endif
