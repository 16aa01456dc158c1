/* What --help and --version print. */
#ifndef SIM_CLI_HELP_H
#define SIM_CLI_HELP_H

#include "sim/base/arena.h"
#include "sim/cli/command.h"

#include <stdio.h>

void tw_print_overview(tw_arena *arena, FILE *stream);
void tw_print_help(tw_arena *arena, const tw_command *command);
void tw_print_version(void);

#endif
