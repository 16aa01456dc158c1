/* The work of scripted tasks on the virtual CPU, beyond kernels/common/workload.h. */
#ifndef SIM_SYSTEM_WORKLOAD_H
#define SIM_SYSTEM_WORKLOAD_H

#include "sim/system/system.h"

/* Work whose length the run's choices settle for each job, and the `object` of such a step. */
void tw_step_varied_work(const tw_job *job, const tw_step *step);
const void *tw_varied_work(tw_system *system, const tw_model_step *source);

/* The length of such work this time. */
uint64_t tw_choose_work(const tw_job *job, const void *varied, uint64_t worst);

#endif
