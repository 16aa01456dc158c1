#include "kernels/cartos/script.h"

#define UNUSED __attribute__((unused))

static const tw_cost_point numbering = {"cartos.number_bytes", TW_COST_SERVICE, {"bytes"}};
static const tw_cost_point timing = {"cartos.time_token", TW_COST_SERVICE, {0}};

static tw_time now(void)
{
    TW_CHARGE(timing);
    return tw_port_now();
}

static const uint8_t *compose(const tw_cartos_call *call, size_t count)
{
    if (!call->numbered)
        return call->bytes;
    for (size_t i = 0; i < count; i++)
        call->bytes[i] = ++*call->numbered;
    TW_CHARGE(numbering, count);
    return call->bytes;
}

void tw_cartos_step_take(UNUSED const tw_job *job, const tw_step *step)
{
    const tw_cartos_call *call = step->object;
    if (call->semaphore->role == TW_CARTOS_SPACE)
        tw_cartos_enqueue(call->queue, call->amount, compose(call, call->amount));
    else if (call->semaphore->role == TW_CARTOS_DATA)
        tw_cartos_dequeue(call->queue, call->amount, call->bytes);
    else
        tw_cartos_wait(call->semaphore, call->amount);
}

void tw_cartos_step_signal(UNUSED const tw_job *job, const tw_step *step)
{
    const tw_cartos_call *call = step->object;
    tw_cartos_signal(call->semaphore, call->amount);
}

void tw_cartos_step_start(UNUSED const tw_job *job, const tw_step *step)
{
    const tw_cartos_call *call = step->object;
    tw_cartos_ticket *ticket = call->ticket;
    if (ticket->pending)
        return;
    ticket->since = now();
    ticket->amount = call->amount;
    ticket->token = tw_cartos_start(call->semaphore, call->amount);
    ticket->pending = ticket->token != 0;
}

void tw_cartos_step_continue(const tw_job *job, const tw_step *step)
{
    const tw_cartos_poll *poll = step->object;
    const tw_cartos_ticket *ticket = poll->call->ticket;
    if (tw_cartos_continue(poll->call->semaphore, ticket->token))
        tw_block_run(job, &poll->ready);
    else if ((tw_time)(now() - ticket->since) >= step->cycles)
        tw_block_run(job, &poll->otherwise);
}

void tw_cartos_step_finish(UNUSED const tw_job *job, const tw_step *step)
{
    const tw_cartos_call *call = step->object;
    tw_cartos_ticket *ticket = call->ticket;
    size_t amount = call->amount == TW_CARTOS_WHOLE ? ticket->amount : call->amount;
    ticket->pending = false;
    if (call->semaphore->role == TW_CARTOS_SPACE)
        tw_cartos_finish_enqueue(call->queue, ticket->token, amount, compose(call, amount));
    else if (call->semaphore->role == TW_CARTOS_DATA)
        tw_cartos_finish_dequeue(call->queue, ticket->token, amount, call->bytes);
    else
        tw_cartos_finish(call->semaphore, ticket->token, amount);
}

void tw_cartos_step_abort(UNUSED const tw_job *job, const tw_step *step)
{
    const tw_cartos_call *call = step->object;
    call->ticket->pending = false;
    tw_cartos_abort(call->semaphore, call->ticket->token);
}

void tw_cartos_step_activate(UNUSED const tw_job *job, const tw_step *step)
{
    tw_cartos_activate_task(*(const tw_word *)step->object);
}

void tw_cartos_step_resume(UNUSED const tw_job *job, const tw_step *step)
{
    tw_cartos_resume_task(*(const tw_word *)step->object);
}

void tw_cartos_step_wait_task(UNUSED const tw_job *job, UNUSED const tw_step *step)
{
    tw_cartos_wait_task();
}

void tw_cartos_step_terminate(UNUSED const tw_job *job, UNUSED const tw_step *step)
{
    tw_cartos_terminate_task();
}

void tw_cartos_step_mask(UNUSED const tw_job *job, UNUSED const tw_step *step)
{
    tw_port_mask();
}

void tw_cartos_step_unmask(UNUSED const tw_job *job, UNUSED const tw_step *step)
{
    tw_port_unmask(TW_MASK_NONE);
}
