/* What a scripted job spends beyond its body, on any kernel that runs it through kernels/common. */
#ifndef SIM_ANALYSIS_ROUTINE_COSTS_H
#define SIM_ANALYSIS_ROUTINE_COSTS_H

#include "sim/analysis/workload.h"

/* The interpreter, the ports, the protocols' code in the task, and reads that are done again. The
 * protocols' code for a job that has terminated becomes its `epilogue`. */
void tw_add_routine_costs(tw_workload *work);

/* All that a signal's protocol charges in one phase of a job. `reader` is TW_NONE for the writer.
 */
typedef struct {
    uint64_t cycles, masked;
} tw_phase_cost;
tw_phase_cost tw_protocol_cost(tw_workload *work, size_t signal, size_t reader,
                               tw_buffer_phase phase);

/* What a claim's protocol charges for one of its two steps. */
uint64_t tw_lock_cost(tw_workload *work, const tw_claim_plan *claim, size_t step);

/* Whether a reader's job spins at its start until the writer's core has run its activation code. */
bool tw_awaits_activation(const tw_plan *plan, size_t signal, size_t reader);

/* Finding out whether a step or port with `every` belongs to a job. */
uint64_t tw_every_cost(tw_workload *work, uint64_t every);

#endif
