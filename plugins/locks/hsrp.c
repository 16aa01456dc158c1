/* Davis and Burns's Hierarchical Stack Resource Policy. A server whose budget runs out inside a
 * critical section overruns until the section ends. With payback, its next budget is that much
 * smaller. */
#include "plugins/locks/server_srp.h"

#include <tickwise/plugin.h>

static const tw_cost_point lock_cost = {.key = "hsrp.lock", .kind = TW_COST_LOCK};
static const tw_cost_point unlock_cost = {.key = "hsrp.unlock", .kind = TW_COST_LOCK};
static const tw_cost_point begin_cost = {.key = "hsrp.overrun_begin", .kind = TW_COST_LOCK};
static const tw_cost_point end_cost = {.key = "hsrp.overrun_end", .kind = TW_COST_LOCK};
static const tw_cost_point payback_cost = {.key = "hsrp.payback", .kind = TW_COST_LOCK};

static void lock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(lock_cost);
    scheduler->push_ceiling(kernel, claim->entry, claim->ceiling);
    tw_server_srp_enter(claim, scheduler, kernel);
}

/* The paper's unlock leaves the flag set, so that its replenishment takes back all of the overrun,
 * used or not. */
static void end_overrun(const tw_server *server, tw_time left)
{
    server->state->overruns = false;
    server->state->overran = server->overrun - left;
    TW_CHARGE(end_cost);
    TW_EMIT(OVERRUN_END, TW_NOBODY, server->id, 0);
}

/* An overrun that is used up is not renewed, or one long section could keep the core for ever. */
static tw_time depleted(const tw_server *server)
{
    if (server->state->overruns) {
        end_overrun(server, 0);
        return 0;
    }
    if (server->state->sections == 0 || server->overrun == 0)
        return 0;
    TW_CHARGE(begin_cost);
    server->state->overruns = true;
    TW_EMIT(OVERRUN_BEGIN, TW_NOBODY, server->id, server->overrun);
    return server->overrun;
}

static void unlock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    const tw_server *server = claim->between_servers->server;
    TW_CHARGE(unlock_cost);
    tw_server_srp_leave(claim, scheduler, kernel);
    if (server->state->sections == 0 && server->state->overruns) {
        end_overrun(server, scheduler->servers->budget_left(kernel));
        scheduler->servers->discard_budget(kernel);
    }
    scheduler->reschedule(kernel);
}

static tw_time replenished(const tw_server *server, tw_time left)
{
    if (server->state->overruns)
        end_overrun(server, left);
    return server->budget;
}

/* A debt that is larger than one budget is paid from the next ones. */
static tw_time replenished_less_overrun(const tw_server *server, tw_time left)
{
    tw_server_state *state = server->state;
    tw_time budget = replenished(server, left), debt = state->debt + state->overran;
    if (debt)
        TW_CHARGE(payback_cost);
    state->overran = 0;
    state->debt = debt > budget ? debt - budget : 0;
    return debt > budget ? 0 : budget - debt;
}

const tw_lock_ops tw_hsrp_ops = {
    .lock = lock, .unlock = unlock, .depleted = depleted, .replenished = replenished};
const tw_lock_ops tw_hsrp_payback_ops = {
    .lock = lock, .unlock = unlock, .depleted = depleted, .replenished = replenished_less_overrun};

#define RULES(operations, budget_rule, ...)                                                        \
    {                                                                                              \
        .ops = &(operations), .wait = TW_WAITS_NEVER, .ceiling = TW_CEILING_TOP,                   \
        .nesting = TW_NESTS_FREELY, .lock_cost = &lock_cost, .unlock_cost = &unlock_cost,          \
        .budget = (budget_rule), .period_costs = {__VA_ARGS__},                                    \
    }

static const tw_lock_rules rules = RULES(tw_hsrp_ops, TW_BUDGET_OVERRUNS, &begin_cost, &end_cost);
static const tw_lock_rules payback_rules =
    RULES(tw_hsrp_payback_ops, TW_BUDGET_PAYS_BACK, &begin_cost, &end_cost, &payback_cost);

static const tw_lock_protocol protocol = {
    .name = "hsrp",
    .summary = "between servers, overruns the budget to finish a critical section",
    .between_servers = &rules,
};

static const tw_lock_protocol payback_protocol = {
    .name = "hsrp-payback",
    .summary = "hsrp, and what was overrun comes off the next budget",
    .between_servers = &payback_rules,
};

TW_PLUGIN(hsrp, .lock = &protocol);
TW_PLUGIN(hsrp_payback, .lock = &payback_protocol);
