/* Finds tasks that wait for ever at the semaphores of the hsf kernel. */
#ifndef SIM_CHECK_HSF_WAITS_H
#define SIM_CHECK_HSF_WAITS_H

#include "sim/check/judge.h"

void tw_hsf_waits_watch(const tw_core_watch *core);

#endif
