/* The mutex of µC/OS-II. A task that finds it taken waits, and if it is more urgent than the holder
 * it calls the holder up to the mutex's own priority. Nothing keeps a task from asking, so nested
 * sections can deadlock. */
#include "plugins/locks/semaphore.h"

#include <tickwise/plugin.h>

static const tw_cost_point lock_cost = {.key = "priority-calling.lock", .kind = TW_COST_LOCK};
static const tw_cost_point unlock_cost = {.key = "priority-calling.unlock", .kind = TW_COST_LOCK};

static size_t state_words(size_t claims)
{
    return tw_semaphore_words(claims) + 1;
}

/* Whether the holder has been called up. */
static tw_word *called(const tw_lock *lock)
{
    return &lock->state[tw_semaphore_words(lock->claim_count)];
}

static void lock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(lock_cost);
    const tw_claim *holder = tw_semaphore_holder(claim->lock);
    /* A lock's claims are in order of urgency. */
    if (holder && claim < holder && !*called(claim->lock)) {
        *called(claim->lock) = true;
        scheduler->lend_ceiling(kernel, holder);
    }
    tw_semaphore_acquire(claim, TW_QUEUE_BY_PRIORITY, scheduler, kernel);
}

static void unlock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel)
{
    TW_CHARGE(unlock_cost);
    if (*called(claim->lock))
        scheduler->pop_ceiling(kernel, claim->entry);
    *called(claim->lock) = false;
    tw_semaphore_release(claim->lock, scheduler, kernel);
    scheduler->reschedule(kernel);
}

const tw_lock_ops tw_priority_calling_ops = {.lock = lock, .unlock = unlock};

static const tw_lock_rules rules = {
    .ops = &tw_priority_calling_ops,
    .wait = TW_WAITS_SUSPENDED,
    .queue = TW_QUEUE_BY_PRIORITY,
    .ceiling = TW_CEILING_LENT,
    .nesting = TW_NESTS_WITH_LIKE,
    .state_words = state_words,
    .lock_cost = &lock_cost,
    .unlock_cost = &unlock_cost,
};

static const tw_lock_protocol protocol = {
    .name = "priority-calling",
    .summary = "on the hsf kernel, raises the holder once a more urgent task waits; can deadlock",
    .local = &rules,
};

TW_PLUGIN(priority_calling, .lock = &protocol);
