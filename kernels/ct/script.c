#include "kernels/ct/script.h"

#include "kernels/ct/kernel.h"

#define UNUSED __attribute__((unused))

static const tw_cost_point composing = {"ct.compose", TW_COST_WRITER, {"bytes"}};
static const tw_cost_point preparing = {"ct.alt", TW_COST_SERVICE, {"conditions", "outcomes"}};

static void compose(const tw_ct_port *port)
{
    uint32_t number = ++*port->numbered;
    for (size_t i = 0; i < port->channel->size; i++) {
        port->message[i] = (uint8_t)number;
        number = number >> 8 | number << 24;
    }
    TW_CHARGE(composing, port->channel->size);
}

void tw_ct_step_send(UNUSED const tw_job *job, const tw_step *step)
{
    const tw_ct_port *port = step->object;
    compose(port);
    tw_ct_send(port->channel, port->message, port->channel->size);
}

void tw_ct_step_receive(UNUSED const tw_job *job, const tw_step *step)
{
    const tw_ct_port *port = step->object;
    tw_ct_receive(port->channel, port->message, port->channel->size);
}

void tw_ct_step_sync(UNUSED const tw_job *job, const tw_step *step)
{
    tw_ct_sync(step->object);
}

void tw_ct_run_block(void *block)
{
    tw_ct *ct = tw_ct_kernel();
    const tw_job job = {.routine = &ct->config->releases.routines[ct->running->task], .kernel = ct};
    tw_block_run(&job, block);
}

static void branch(const tw_ct_branches *branches, void (*run)(const tw_ct_process *, size_t))
{
    TW_CT_NOTE(BRANCHING, tw_ct_kernel()->running, branches->first_process);
    run(branches->processes, branches->count);
}

void tw_ct_step_par(UNUSED const tw_job *job, const tw_step *step)
{
    branch(step->object, tw_ct_par);
}

void tw_ct_step_pripar(UNUSED const tw_job *job, const tw_step *step)
{
    branch(step->object, tw_ct_pripar);
}

static void prepare(const tw_ct_choice *choice)
{
    for (size_t i = 0; i < choice->condition_count; i++) {
        const tw_ct_condition *condition = &choice->conditions[i];
        int32_t value = *condition->counter;
        *condition->holds =
            (value >= condition->low && value <= condition->high) != condition->negated;
    }
    for (size_t i = 0; i < choice->outcome_count; i++) {
        const tw_ct_outcome *outcome = &choice->outcomes[i];
        if (outcome->output && !*outcome->composed) {
            compose(outcome->output);
            *outcome->composed = true;
        }
    }
    tw_ct_choice_state *state = choice->state;
    state->alternative.guards = choice->guards;
    state->alternative.count = choice->guard_count;
    state->alternative.mode = choice->modes[state->next_mode];
    if (++state->next_mode == choice->mode_count)
        state->next_mode = 0;
}

void tw_ct_step_alt(const tw_job *job, const tw_step *step)
{
    const tw_ct_choice *choice = step->object;
    TW_CHARGE(preparing, choice->condition_count, choice->outcome_count);
    prepare(choice);
    const tw_ct_outcome *outcome =
        &choice->outcomes[tw_ct_select_as(&choice->state->alternative, choice->id)];
    if (outcome->output)
        *outcome->composed = false;
    tw_block_run(job, &outcome->body);
}

void tw_ct_step_atomic(const tw_job *job, const tw_step *step)
{
    tw_ct_enter_atomic();
    tw_block_run(job, step->object);
    tw_ct_leave_atomic();
}

void tw_ct_step_increment(UNUSED const tw_job *job, const tw_step *step)
{
    int32_t *counter = (int32_t *)step->object;
    *counter += *counter < INT32_MAX;
}

void tw_ct_step_decrement(UNUSED const tw_job *job, const tw_step *step)
{
    int32_t *counter = (int32_t *)step->object;
    *counter -= *counter > INT32_MIN;
}

void tw_ct_step_pace(UNUSED const tw_job *job, const tw_step *step)
{
    tw_ct_pace *pace = (tw_ct_pace *)step->object;
    pace->due = (pace->running ? pace->due : tw_ct_now()) + step->cycles;
    pace->running = true;
    tw_ct_sleep_until(pace->due);
}

void tw_ct_step_sleep(UNUSED const tw_job *job, const tw_step *step)
{
    tw_ct_sleep(step->cycles);
}

void tw_ct_step_yield(UNUSED const tw_job *job, UNUSED const tw_step *step)
{
    tw_ct_yield();
}

void tw_ct_step_read(const tw_job *job, const tw_step *step)
{
    tw_ct_enter_atomic();
    tw_step_read(job, step);
    tw_ct_leave_atomic();
}

void tw_ct_step_write(const tw_job *job, const tw_step *step)
{
    tw_ct_enter_atomic();
    tw_step_write(job, step);
    tw_ct_leave_atomic();
}
