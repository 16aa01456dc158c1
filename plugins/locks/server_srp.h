/* SRP on two levels, which HSRP and SIRAP share: a section holds a ceiling among the tasks of its
 * server, and another among the servers. */
#ifndef PLUGINS_LOCKS_SERVER_SRP_H
#define PLUGINS_LOCKS_SERVER_SRP_H

#include <tickwise/lock.h>

/* The caller has pushed the ceiling within its server. */
static inline void tw_server_srp_enter(const tw_claim *claim, const tw_scheduler *scheduler,
                                       void *kernel)
{
    const tw_server_claim *between = claim->between_servers;
    between->server->state->sections++;
    scheduler->servers->push_ceiling(kernel, between->entry, between->ceiling);
}

/* Pops both ceilings, and does not reschedule. */
static inline void tw_server_srp_leave(const tw_claim *claim, const tw_scheduler *scheduler,
                                       void *kernel)
{
    const tw_server_claim *between = claim->between_servers;
    between->server->state->sections--;
    scheduler->servers->pop_ceiling(kernel, between->entry);
    scheduler->pop_ceiling(kernel, claim->entry);
}

#endif
