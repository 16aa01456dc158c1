/* Baker's Stack Resource Policy; under fixed priorities, OSEK's ceiling protocol. While a task
 * holds a resource no other user of it can start, so there is no lock to test. */
#include "plugins/locks/srp.h"

#include <tickwise/plugin.h>

static const tw_cost_point lock_cost = {.key = "srp.lock", .kind = TW_COST_LOCK};
static const tw_cost_point unlock_cost = {.key = "srp.unlock", .kind = TW_COST_LOCK};

static void lock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(lock_cost);
    scheduler->push_ceiling(kernel, claim->entry, claim->ceiling);
}

static void unlock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(unlock_cost);
    scheduler->pop_ceiling(kernel, claim->entry);
    scheduler->reschedule(kernel);
}

const tw_lock_ops tw_srp_ops = {.lock = lock, .unlock = unlock};

const tw_lock_rules tw_srp_rules = {
    .ops = &tw_srp_ops,
    .wait = TW_WAITS_NEVER,
    .ceiling = TW_CEILING_USERS,
    .nesting = TW_NESTS_FREELY,
    .lock_cost = &lock_cost,
    .unlock_cost = &unlock_cost,
};

static const tw_lock_protocol protocol = {
    .name = "srp",
    .summary = "priority ceilings, on one core",
    .local = &tw_srp_rules,
};

TW_PLUGIN(srp, .lock = &protocol);
