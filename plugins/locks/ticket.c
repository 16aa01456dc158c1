#include "plugins/locks/ticket.h"

/* Both wrap. Each core has at most one ticket out, so they cannot lap each other. */
enum { NEXT_TICKET, NOW_SERVING, WORDS };

size_t tw_ticket_words(size_t claims)
{
    (void)claims;
    return WORDS;
}

static tw_word draw_ticket(tw_word *next)
{
    tw_word ticket = tw_port_load(next);
    while (!tw_port_compare_and_swap(next, ticket, (tw_word)(ticket + 1)))
        ticket = tw_port_load(next);
    return ticket;
}

void tw_ticket_acquire(const tw_lock *lock)
{
    tw_word ticket = draw_ticket(&lock->state[NEXT_TICKET]);
    const tw_word *serving = &lock->state[NOW_SERVING];
    for (tw_word turn = tw_port_load(serving); turn != ticket; turn = tw_port_load(serving)) {
        tw_port_unmask(TW_MASK_NONE);
        tw_port_spin(serving, turn);
        tw_port_mask();
    }
}

void tw_ticket_release(const tw_lock *lock)
{
    tw_word *serving = &lock->state[NOW_SERVING];
    tw_port_store(serving, (tw_word)(tw_port_load(serving) + 1));
}
