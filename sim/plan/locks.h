/* The locks of a plan: which one each critical section takes, and at what level. */
#ifndef SIM_PLAN_LOCKS_H
#define SIM_PLAN_LOCKS_H

#include "sim/plan/catalog.h"
#include "sim/plan/plan.h"

/* Makes the plan's `resources`, `locks`, `claims`, `task_plans` and `cores`, from its model.
 * False after an error. */
bool tw_plan_locks(tw_arena *arena, tw_plan *plan, const tw_catalog *catalog,
                   tw_diagnostics *diagnostics);

/* Whether the task has a lock at which it may give up its core. */
bool tw_task_can_suspend(const tw_plan *plan, size_t task);

const char *tw_lock_wait_name(tw_lock_wait wait);

#endif
