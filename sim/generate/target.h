/* Something that `generate` can write. A new target is one definition, and a line in targets.c. */
#ifndef SIM_GENERATE_TARGET_H
#define SIM_GENERATE_TARGET_H

#include "sim/generate/folder.h"
#include "sim/plan/plan.h"

typedef struct {
    tw_arena *arena; /* it has taken inventory since before the plan was made */
    tw_diagnostics *diagnostics;
    const tw_plan *plan;
    const char *const *plugins; /* the paths of the user's */
    size_t plugin_count;
    tw_folder folder;
} tw_generation;

typedef struct {
    const char *name;
    const char *product;   /* as in "Wrote PRODUCT to DIR" */
    const char *next_step; /* a sentence for the user */
    /* The built-in cost table of its chip, which takes the place of any other built-in one, since
     * times become cycles and buffers are sized by response times. May be NULL. */
    const char *cpu;
    /* Fills the folder. False after an error, if the target cannot run this plan. */
    bool (*generate)(tw_generation *generation);
} tw_target;

/* Ends with NULL. The first is the default. */
extern const tw_target *const tw_targets[];

#endif
