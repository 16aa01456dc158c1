/* The one source file of a firmware project that depends on the scenario. */
#ifndef SIM_GENERATE_AVR_PROGRAM_H
#define SIM_GENERATE_AVR_PROGRAM_H

#include "sim/generate/layout.h"
#include "sim/generate/target.h"

/* The kernel's tables, the arrivals of sporadic tasks, and main(). False after an error. */
bool tw_avr_write_program(tw_generation *generation, tw_file *file);

#endif
