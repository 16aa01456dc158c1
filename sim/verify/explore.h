/* A search of all the states of one setup, breadth first. */
#ifndef SIM_VERIFY_EXPLORE_H
#define SIM_VERIFY_EXPLORE_H

#include "sim/verify/world.h"

/* Adds what it finds to the verdict. */
void tw_explore_setup(tw_arena *arena, const tw_setup *setup, tw_verification *verdict);

#endif
