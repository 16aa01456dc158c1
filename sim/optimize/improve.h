/* Finds a good design quickly, with no claim that it is the best. */
#ifndef SIM_OPTIMIZE_IMPROVE_H
#define SIM_OPTIMIZE_IMPROVE_H

#include "sim/optimize/trial.h"

/* `open` is the plan in which every signal is open. */
void tw_improve(tw_problem *problem, const tw_plan *open);

#endif
