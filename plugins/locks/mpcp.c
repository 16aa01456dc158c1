/* Rajkumar's Multiprocessor Priority Ceiling Protocol. A task that finds a global resource taken
 * gives up its core, and the most urgent that waits gets it next. The holder runs above every task.
 */
#include "plugins/locks/semaphore.h"
#include "plugins/locks/srp.h"

#include <tickwise/plugin.h>

static const tw_cost_point lock_cost = {.key = "mpcp.lock", .kind = TW_COST_LOCK};
static const tw_cost_point unlock_cost = {.key = "mpcp.unlock", .kind = TW_COST_LOCK};

static void lock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(lock_cost);
    /* The ceiling comes first, so that a task that is handed the resource wakes at that level. */
    scheduler->push_ceiling(kernel, claim->entry, claim->ceiling);
    tw_semaphore_acquire(claim, TW_QUEUE_BY_PRIORITY, scheduler, kernel);
}

static void unlock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(unlock_cost);
    tw_semaphore_release(claim->lock, scheduler, kernel);
    scheduler->pop_ceiling(kernel, claim->entry);
    scheduler->reschedule(kernel);
}

const tw_lock_ops tw_mpcp_ops = {.lock = lock, .unlock = unlock};

static const tw_lock_rules global_rules = {
    .ops = &tw_mpcp_ops,
    .wait = TW_WAITS_SUSPENDED,
    .queue = TW_QUEUE_BY_PRIORITY,
    .ceiling = TW_CEILING_BOOSTED,
    .nesting = TW_NESTS_NEVER,
    .state_words = tw_semaphore_words,
    .lock_cost = &lock_cost,
    .unlock_cost = &unlock_cost,
};

static const tw_lock_protocol protocol = {
    .name = "mpcp",
    .summary = "across cores, suspends and serves by priority",
    .local = &tw_srp_rules,
    .global = &global_rules,
};

TW_PLUGIN(mpcp, .lock = &protocol);
