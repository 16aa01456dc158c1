/* The Multiprocessor Stack Resource Policy of Gai, Lipari and Di Natale. A task that wants a global
 * resource gives up being preempted, and spins until those that came before it are done. */
#include "plugins/locks/srp.h"
#include "plugins/locks/ticket.h"

#include <tickwise/plugin.h>

static const tw_cost_point lock_cost = {.key = "msrp.lock", .kind = TW_COST_LOCK};
static const tw_cost_point unlock_cost = {.key = "msrp.unlock", .kind = TW_COST_LOCK};

static void lock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(lock_cost);
    scheduler->push_ceiling(kernel, claim->entry, claim->ceiling);
    tw_ticket_acquire(claim->lock);
}

static void unlock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(unlock_cost);
    tw_ticket_release(claim->lock);
    scheduler->pop_ceiling(kernel, claim->entry);
    scheduler->reschedule(kernel);
}

const tw_lock_ops tw_msrp_ops = {.lock = lock, .unlock = unlock};

static const tw_lock_rules global_rules = {
    .ops = &tw_msrp_ops,
    .wait = TW_WAITS_SPINNING,
    .queue = TW_QUEUE_BY_ARRIVAL,
    .ceiling = TW_CEILING_TOP,
    .nesting = TW_NESTS_WITH_FREE,
    .state_words = tw_ticket_words,
    .lock_cost = &lock_cost,
    .unlock_cost = &unlock_cost,
};

static const tw_lock_protocol protocol = {
    .name = "msrp",
    .summary = "across cores, spins without preemption in order of arrival",
    .local = &tw_srp_rules,
    .global = &global_rules,
};

TW_PLUGIN(msrp, .lock = &protocol);
