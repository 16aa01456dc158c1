/* The monitors of mutual exclusion and of deadlock. They know only what task code asks for and
 * gets.
 */
#ifndef SIM_CHECK_LOCKS_H
#define SIM_CHECK_LOCKS_H

#include "sim/check/judge.h"

void tw_locks_watch(tw_judge *judge);

#endif
