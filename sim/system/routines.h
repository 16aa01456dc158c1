/* The part of the tables that is the same for every kernel. */
#ifndef SIM_SYSTEM_ROUTINES_H
#define SIM_SYSTEM_ROUTINES_H

#include "sim/system/system.h"

/* Makes the channels, the claims, and each core's routines without their steps. */
void tw_build_routines(tw_system *system);

/* Raises the line of a routine that a device releases, for its next release. */
void tw_raise_next_release(tw_system_core *core, size_t routine);

#endif
