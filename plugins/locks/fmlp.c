/* The Flexible Multiprocessor Locking Protocol of Block, Leontyev, Brandenburg and Anderson, for
 * partitioned scheduling. A task spins for a short resource and suspends for a long one. Both serve
 * in order of arrival, and are held without preemption. Resources that are ever nested form a group
 * with one lock, which the outermost claim takes; that rules out deadlock. */
#include "plugins/locks/semaphore.h"
#include "plugins/locks/ticket.h"

#include <tickwise/plugin.h>

static const tw_cost_point short_lock_cost = {.key = "fmlp.short_lock", .kind = TW_COST_LOCK};
static const tw_cost_point short_unlock_cost = {.key = "fmlp.short_unlock", .kind = TW_COST_LOCK};
static const tw_cost_point long_lock_cost = {.key = "fmlp.long_lock", .kind = TW_COST_LOCK};
static const tw_cost_point long_unlock_cost = {.key = "fmlp.long_unlock", .kind = TW_COST_LOCK};
static const tw_cost_point inner_cost = {.key = "fmlp.inner", .kind = TW_COST_LOCK};

static void lock_short(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(short_lock_cost);
    scheduler->push_ceiling(kernel, claim->entry, claim->ceiling);
    tw_ticket_acquire(claim->lock);
}

static void unlock_short(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(short_unlock_cost);
    tw_ticket_release(claim->lock);
    scheduler->pop_ceiling(kernel, claim->entry);
    scheduler->reschedule(kernel);
}

static void lock_long(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(long_lock_cost);
    scheduler->push_ceiling(kernel, claim->entry, claim->ceiling);
    tw_semaphore_acquire(claim, TW_QUEUE_BY_ARRIVAL, scheduler, kernel);
}

static void unlock_long(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(long_unlock_cost);
    tw_semaphore_release(claim->lock, scheduler, kernel);
    scheduler->pop_ceiling(kernel, claim->entry);
    scheduler->reschedule(kernel);
}

static void pass(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    (void)claim;
    (void)scheduler;
    (void)kernel;
    TW_CHARGE(inner_cost);
}

const tw_lock_ops tw_fmlp_short_ops = {.lock = lock_short, .unlock = unlock_short};
const tw_lock_ops tw_fmlp_long_ops = {.lock = lock_long, .unlock = unlock_long};
const tw_lock_ops tw_fmlp_inner_ops = {.lock = pass, .unlock = pass};

static const tw_lock_rules inner_rules = {
    .ops = &tw_fmlp_inner_ops,
    .wait = TW_WAITS_NEVER,
    .ceiling = TW_CEILING_OWN,
    .lock_cost = &inner_cost,
    .unlock_cost = &inner_cost,
};

static const tw_lock_rules short_rules = {
    .ops = &tw_fmlp_short_ops,
    .wait = TW_WAITS_SPINNING,
    .queue = TW_QUEUE_BY_ARRIVAL,
    .ceiling = TW_CEILING_TOP,
    .nesting = TW_NESTS_IN_GROUPS,
    .inner = &inner_rules,
    .state_words = tw_ticket_words,
    .lock_cost = &short_lock_cost,
    .unlock_cost = &short_unlock_cost,
};

static const tw_lock_rules long_rules = {
    .ops = &tw_fmlp_long_ops,
    .wait = TW_WAITS_SUSPENDED,
    .queue = TW_QUEUE_BY_ARRIVAL,
    .ceiling = TW_CEILING_TOP,
    .nesting = TW_NESTS_IN_GROUPS,
    .inner = &inner_rules,
    .state_words = tw_semaphore_words,
    .lock_cost = &long_lock_cost,
    .unlock_cost = &long_unlock_cost,
};

static const tw_lock_protocol protocol = {
    .name = "fmlp",
    .summary = "spins for short resources, suspends for long ones, and allows nesting",
    .local = &short_rules,
    .global = &short_rules,
    .lengthy = &long_rules,
};

TW_PLUGIN(fmlp, .lock = &protocol);
