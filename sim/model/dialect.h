/* What a kernel adds to the scenario language, and which of its common parts it can run. A new
 * kernel is one file in dialects/ and one line in dialects/registry.c. */
#ifndef SIM_MODEL_DIALECT_H
#define SIM_MODEL_DIALECT_H

#include "sim/model/keys/loader.h"

/* A step is `verb: value`, a map that also has options, or the bare verb. */
typedef struct tw_step_syntax {
    const char *verb;
    tw_words options;
    /* `node` is the whole step, and `value` the verb's (of kind TW_NODE_EMPTY if it is bare).
     * `step` comes as a TW_STEP_KERNEL without an object. If it holds work, as nested steps from
     * tw_read_steps() do, set its `best` and `worst`. */
    void (*read)(tw_loader *loader, const tw_node *node, const tw_node *value, tw_model_step *step);
} tw_step_syntax;

typedef struct tw_dialect {
    const char *name, *summary;

    /* A scenario that uses what the kernel lacks is refused. */
    struct {
        bool cores, servers, edf, dispatcher, resources, signals;
        bool applications;
        bool non_preemptible_tasks;
        bool waiting_functions; /* the user's C can call services that wait */
        bool lent_ceilings;     /* TW_CEILING_LENT */
        /* Under `fp`, no job starts while a more urgent one (of its server) is ready. */
        bool strict_priorities;
        bool untimed_tasks; /* with no period: released once, at their offset, with no deadline */
        bool
            bodiless_tasks; /* with neither `wcet` nor `body`, since `task_keys` say what they do */
    } has;

    /* Everything from here on may be NULL. The hooks are called in this order. */
    tw_words ecu_keys; /* at the top level, if the scenario has no `ecus` */
    tw_words task_keys;
    const tw_step_syntax *steps; /* ends with a NULL verb */

    /* Tasks, signals, resources and servers are known by now, but no body is. Objects are declared
     * here, with tw_add_object(). */
    void (*read_ecu)(tw_loader *loader, const tw_node *node, size_t ecu);
    /* Just before the task's body is read. */
    void (*read_task)(tw_loader *loader, const tw_node *node, size_t task);
    /* Once the model is whole. */
    void (*validate)(tw_loader *loader, size_t ecu);
} tw_dialect;

/* Ends with NULL. The first is the default. */
extern const tw_dialect *const tw_dialects[];

#endif
