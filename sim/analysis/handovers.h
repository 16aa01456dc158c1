/* How long readers wait for their writers, and for their writers' cores. */
#ifndef SIM_ANALYSIS_HANDOVERS_H
#define SIM_ANALYSIS_HANDOVERS_H

#include "sim/analysis/workload.h"

/* Under `order: signal`, the writer's response becomes the reader's jitter. */
void tw_hold_signalled_readers(tw_workload *work);

/* Adds the time that a writer's core takes to get to a reader's release: as jitter if the reader is
 * signalled, and as spinning if it awaits its activation code. Call it once the workload has its
 * costs and the spinning for locks. */
void tw_add_handover_waits(tw_workload *work);

#endif
