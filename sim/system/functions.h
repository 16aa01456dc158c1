/* The user's functions that tasks call. Each ECU has its own copy of their variables. */
#ifndef SIM_SYSTEM_FUNCTIONS_H
#define SIM_SYSTEM_FUNCTIONS_H

#include "kernels/common/routine.h"
#include "sim/model/model.h"

typedef struct tw_function {
    void (*run)(void);
    void *library; /* its ECU's copy of the code, as tw_user_build() gives it */
} tw_function;

/* Compiles the model's `sources`, and gives an item for each of its functions. NULL after an
 * error. */
const tw_function *tw_load_functions(tw_arena *arena, const tw_model *model,
                                     tw_diagnostics *diagnostics);

/* `object` is a tw_function. */
void tw_step_call(const tw_job *job, const tw_step *step);

#endif
