/* The last party to arrive wakes the others, in the order in which they came, and goes on. */
#include "kernels/ct/kernel.h"

static const tw_cost_point syncing = {"ct.sync", TW_COST_SERVICE, {0}};

static void open_barrier(tw_ct *ct, tw_ct_barrier_state *state)
{
    state->count = 0;
    while (state->waiters) {
        tw_ct_thread *waiter = state->waiters;
        tw_ct_unlist(&state->waiters, waiter);
        tw_ct_wake(ct, waiter);
    }
}

void tw_ct_sync(const tw_ct_barrier *barrier)
{
    tw_ct *ct = tw_ct_begin_service();
    TW_CT_REQUIRE(ct, barrier, "a barrier is NULL");
    TW_CT_NOTE(ARRIVED, ct->running, barrier->id);
    TW_CHARGE(syncing);
    if (++barrier->state->count == barrier->parties) {
        open_barrier(ct, barrier->state);
    } else {
        TW_CT_NOTE(AWAITS_PARTIES, ct->running, barrier->id);
        tw_ct_block_in(ct, &barrier->state->waiters, barrier->id);
    }
    TW_CT_NOTE(PASSED, ct->running, barrier->id);
    tw_ct_end_service(ct);
}
