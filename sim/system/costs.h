/* What the machines have spent at each cost point. */
#ifndef SIM_SYSTEM_COSTS_H
#define SIM_SYSTEM_COSTS_H

#include "sim/system/system.h"

/* Fills in the result's `costs`. False, with an error, if a table misnames an argument. */
bool tw_collect_costs(const tw_system *system, tw_result *result);

#endif
