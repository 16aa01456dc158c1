#include "plugins/locks/semaphore.h"

/* The waiting claims form a list. A link is the place of a claim among its lock's, from 1, so a
 * smaller one is more urgent. LATCH guards the rest for the few accesses that a change takes.
 *
 *     state[FIRST] -> state[FIRST + link] -> ... -> 0
 */
enum { LATCH, HOLDER, FIRST };

size_t tw_semaphore_words(size_t claims)
{
    return FIRST + 1 + claims;
}

static void close_latch(tw_word *state)
{
    while (!tw_port_compare_and_swap(&state[LATCH], 0, 1))
        tw_port_spin(&state[LATCH], 1);
}

static void open_latch(tw_word *state)
{
    tw_port_store(&state[LATCH], 0);
}

static void enqueue(tw_word *links, tw_word link, tw_lock_queue order)
{
    tw_word before = 0;
    while (links[before] && (order == TW_QUEUE_BY_ARRIVAL || links[before] < link))
        before = links[before];
    links[link] = links[before];
    links[before] = link;
}

void tw_semaphore_acquire(const tw_claim *claim, tw_lock_queue order, const tw_scheduler *scheduler,
                          void *kernel)
{
    tw_word *state = claim->lock->state;
    close_latch(state);
    tw_word link = (tw_word)(claim - claim->lock->claims + 1);
    bool taken = state[HOLDER];
    if (taken)
        enqueue(&state[FIRST], link, order);
    else
        state[HOLDER] = link;
    open_latch(state);
    if (taken)
        scheduler->suspend(kernel);
}

void tw_semaphore_release(const tw_lock *lock, const tw_scheduler *scheduler, void *kernel)
{
    tw_word *state = lock->state;
    close_latch(state);
    tw_word heir = state[FIRST];
    if (heir)
        state[FIRST] = state[FIRST + heir];
    state[HOLDER] = heir;
    open_latch(state);
    if (heir)
        scheduler->resume(kernel, &lock->claims[heir - 1]);
}

const tw_claim *tw_semaphore_holder(const tw_lock *lock)
{
    tw_word link = lock->state[HOLDER];
    return link ? &lock->claims[link - 1] : NULL;
}
