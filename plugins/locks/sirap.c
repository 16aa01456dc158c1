/* Behnam et al.'s Subsystem Integration and Resource Allocation Policy. A task enters a critical
 * section only if it can leave it within the budget. Otherwise it waits for the next one, and keeps
 * the other tasks of its server out meanwhile. */
#include "plugins/locks/server_srp.h"

#include <tickwise/plugin.h>

/* The first includes one test of the budget. */
static const tw_cost_point lock_cost = {.key = "sirap.lock", .kind = TW_COST_LOCK};
static const tw_cost_point retest_cost = {.key = "sirap.retest", .kind = TW_COST_LOCK};
static const tw_cost_point unlock_cost = {.key = "sirap.unlock", .kind = TW_COST_LOCK};

/* The budget must be larger, so that the unlock cannot race with the depletion. A nested section is
 * covered by the test of the outer one. */
static bool fits(const tw_server_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    return claim->server->state->sections > 0 ||
           claim->hold < scheduler->servers->budget_left(kernel);
}

static void lock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    const tw_server_claim *between = claim->between_servers;
    TW_CHARGE(lock_cost);
    scheduler->push_ceiling(kernel, claim->entry, claim->ceiling);
    if (!fits(between, scheduler, kernel)) {
        TW_EMIT(SELF_BLOCK, between->task_id, claim->lock->id, 0);
        do {
            scheduler->servers->await_replenishment(kernel);
            TW_CHARGE(retest_cost);
        } while (!fits(between, scheduler, kernel));
    }
    tw_server_srp_enter(claim, scheduler, kernel);
}

static void unlock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(unlock_cost);
    tw_server_srp_leave(claim, scheduler, kernel);
    scheduler->reschedule(kernel);
}

const tw_lock_ops tw_sirap_ops = {.lock = lock, .unlock = unlock};

#define RULES(budget_rule)                                                                         \
    {                                                                                              \
        .ops = &tw_sirap_ops, .wait = TW_WAITS_NEVER, .ceiling = TW_CEILING_TOP,                   \
        .nesting = TW_NESTS_FREELY, .lock_cost = &lock_cost, .unlock_cost = &unlock_cost,          \
        .budget = (budget_rule), .period_costs = {&retest_cost},                                   \
    }

static const tw_lock_rules rules = RULES(TW_BUDGET_AWAITS_HOLD);
static const tw_lock_rules uniform_rules = RULES(TW_BUDGET_AWAITS_LONGEST);

static const tw_lock_protocol protocol = {
    .name = "sirap",
    .summary = "between servers, waits for a budget that is larger than the critical section",
    .between_servers = &rules,
};

static const tw_lock_protocol uniform_protocol = {
    .name = "sirap-uniform",
    .summary = "sirap, with the server's `overrun` as the length of every critical section",
    .between_servers = &uniform_rules,
};

TW_PLUGIN(sirap, .lock = &protocol);
TW_PLUGIN(sirap_uniform, .lock = &uniform_protocol);
