/* What the files of a generated OSEK application must agree on. */
#ifndef SIM_GENERATE_OSEK_DESIGN_H
#define SIM_GENERATE_OSEK_DESIGN_H

#include "kernels/common/releases.h"
#include "sim/base/index.h"
#include "sim/generate/target.h"

#define TW_GENERATED_NOTICE "Written by `tickwise generate`. Change the scenario, not this file."

typedef struct {
    const tw_model_step *copy;
    size_t task;
    const char *function; /* that reads or writes it */
} tw_osek_port;

/* Names are parts of C identifiers, which get a prefix where they are used. */
typedef struct {
    tw_arena *arena;
    const tw_plan *plan;
    const tw_model *model;
    const char **tasks, **signals, **resources;
    tw_osek_port *ports; /* in the order of the tasks and their steps */
    size_t port_count;
    size_t *first_ports; /* for each task */
    uint64_t *cycles;    /* for each task: the jobs after which its runnables repeat */
    const tw_dispatch_table *table;
    uint64_t tick_ns, ticks_a_row;
    bool uses_hook;
} tw_osek_design;

/* False after an error, if the plan has no such implementation. */
bool tw_osek_design_make(const tw_generation *generation, tw_osek_design *design);

/* Of the narrowest unsigned type that holds the number. */
unsigned tw_bits_for(uint64_t largest);

/* Letters, digits and underscores like the text, which differ from all that are `taken` in more
 * than their case. */
const char *tw_identifier(tw_arena *arena, tw_index *taken, const char *text);

/* The text without anything that could end or garble a comment of C or OIL. */
const char *tw_comment_text(tw_arena *arena, const char *text);

/* The C that initialises a value of the signal with its initial value, which it must have. */
const char *tw_osek_initial(tw_arena *arena, const tw_model_signal *signal);

/* Each adds its files. */
void tw_osek_write_oil(const tw_osek_design *design, tw_folder *folder);
void tw_osek_write_headers(const tw_osek_design *design, tw_folder *folder);
void tw_osek_write_tables(const tw_osek_design *design, tw_folder *folder);
void tw_osek_write_skeletons(const tw_osek_design *design, tw_folder *folder);

/* False after an error. */
bool tw_osek_copy_protocols(tw_generation *generation);

#endif
