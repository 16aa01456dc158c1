/* The part of a plan that servers add: their protocols, and the resources between them. */
#ifndef SIM_PLAN_SERVERS_H
#define SIM_PLAN_SERVERS_H

#include "sim/plan/catalog.h"
#include "sim/plan/plan.h"

/* Makes the plan's `servers`, and puts each claim on a resource between servers under its server's
 * protocol. The claims are made, but have no ceilings yet. False after an error. */
bool tw_plan_servers(tw_arena *arena, tw_plan *plan, const tw_catalog *catalog,
                     tw_diagnostics *diagnostics);

/* The most work that a section can hold, by the task's body. */
uint64_t tw_section_work(const tw_plan *plan, const tw_claim_plan *claim);

/* The most that the scenario declares for it, with `hold` or its server's `overrun`; or TW_NEVER.
 */
uint64_t tw_declared_length(const tw_plan *plan, const tw_claim_plan *claim);

static inline bool tw_is_between_servers(const tw_plan *plan, const tw_claim_plan *claim)
{
    return plan->locks[claim->lock].between_servers;
}

static inline bool tw_rules_overrun(const tw_lock_rules *rules)
{
    return rules->budget == TW_BUDGET_OVERRUNS || rules->budget == TW_BUDGET_PAYS_BACK;
}

static inline bool tw_rules_await_budget(const tw_lock_rules *rules)
{
    return rules->budget == TW_BUDGET_AWAITS_HOLD || rules->budget == TW_BUDGET_AWAITS_LONGEST;
}

#endif
