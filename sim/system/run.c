/* Keeps the ECUs and the platform in step. The ECU that is due first runs, up to the time at which
 * a message could reach it: one that is under way, or one that another ECU might yet send. */
#include "sim/system/run.h"

#include "sim/model/clock.h"
#include "sim/system/network.h"

/* With nothing under way, an ECU still runs at most this share of a run ahead of SimGrid. */
enum { LEADS_A_RUN = 1024 };

typedef struct {
    tw_system *system;
    tw_platform_run *platform; /* NULL under the native engine */
    uint64_t end_ns, lookahead_ns, lead_ns;
} engine;

typedef struct {
    size_t ecu;
    uint64_t due_ns, until_ns;
} turn;

static uint64_t due_ns(const engine *self, size_t ecu)
{
    const tw_system *system = self->system;
    return tw_true_ns(&system->model->ecus[ecu], tw_machine_next(system->machines[ecu]));
}

/* Without lookahead, rows come in the order of time and then of the ECUs, under either engine. */
static turn next_turn(const engine *self)
{
    turn first = {0, due_ns(self, 0), TW_NEVER};
    for (size_t ecu = 1; ecu < self->system->model->ecu_count; ecu++) {
        uint64_t due = due_ns(self, ecu);
        if (due < first.due_ns)
            first = (turn){ecu, due, tw_add(first.due_ns, self->lookahead_ns - 1)};
        else
            first.until_ns = tw_min(first.until_ns, tw_add(due, self->lookahead_ns));
    }
    return first;
}

static uint64_t clear_until(const engine *self)
{
    if (!self->platform)
        return TW_NEVER;
    return tw_min(tw_network_clear_until(self->system), self->platform->clock_ns + self->lead_ns);
}

static void take_turn(engine *self, turn next)
{
    tw_system *system = self->system;
    uint64_t until_ns = tw_min(next.until_ns, tw_add(clear_until(self), 1));
    tw_system_advance(system, next.ecu, tw_min(until_ns, self->end_ns));
    self->end_ns = tw_min(self->end_ns, tw_true_ns(&system->model->ecus[next.ecu],
                                                   system->machines[next.ecu]->halted_at));
}

static void run_to_end(engine *self)
{
    while (self->end_ns > 0 && !(self->platform && self->platform->failure)) {
        turn next = next_turn(self);
        uint64_t needed_ns = tw_min(next.due_ns, self->end_ns - 1);
        if (needed_ns > clear_until(self))
            tw_network_advance(self->system, needed_ns);
        else if (next.due_ns < self->end_ns)
            take_turn(self, next);
        else
            return;
    }
}

static void run_on_platform(engine *self)
{
    tw_system *system = self->system;
    tw_network_attach(system, self->platform);
    if (system->model->network.transfer_count > 0)
        self->lookahead_ns = tw_network_lookahead(system);
    run_to_end(self);
    if (self->platform->failure) {
        system->judge->result->unfinished = self->platform->failure;
        self->end_ns = tw_min(self->end_ns, next_turn(self).due_ns);
    }
}

tw_result *tw_run(tw_arena *arena, const tw_plan *plan, const tw_run_options *options,
                  tw_diagnostics *diagnostics)
{
    const tw_model *model = plan->model;
    engine self = {.end_ns = model->duration_ns,
                   .lookahead_ns = 1,
                   .lead_ns = model->duration_ns / LEADS_A_RUN};
    if (model->engine == TW_ENGINE_SIMGRID) {
        self.platform = tw_platform_open(arena, model, diagnostics);
        if (!self.platform)
            return NULL;
    }
    self.system = tw_system_build(arena, plan, options, diagnostics);
    if (self.system)
        (self.platform ? run_on_platform : run_to_end)(&self);
    if (self.platform)
        tw_platform_close(self.platform);
    return self.system ? tw_system_finish(self.system, self.end_ns) : NULL;
}
