/* What the program says about itself. All of it comes from the tables of the commands. */
#ifndef SIM_CLI_HELP_HELP_H
#define SIM_CLI_HELP_HELP_H

#include "sim/base/arena.h"
#include "sim/cli/command.h"

#include <stdio.h>

extern const char tw_purpose[], tw_exit_statuses[];

/* An option that stands in place of a command. */
typedef struct {
    const char *option, *help;
    void (*print)(tw_arena *arena);
} tw_printout;

/* Ends with an empty one. */
extern const tw_printout tw_printouts[];

void tw_print_overview(tw_arena *arena, FILE *stream);
void tw_print_help(tw_arena *arena, const tw_command *command);
void tw_print_man_page(tw_arena *arena);
void tw_print_completion(tw_arena *arena);

#endif
