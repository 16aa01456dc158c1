/* Searches all designs for one that beats the best so far, by branch and bound. */
#ifndef SIM_OPTIMIZE_PROVE_H
#define SIM_OPTIMIZE_PROVE_H

#include "sim/optimize/trial.h"

/* Gives a lower bound of the objective for the designs that the budget left unexamined, or TW_NEVER
 * if there are none. */
uint64_t tw_prove(tw_problem *problem);

#endif
