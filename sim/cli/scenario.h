/* What the commands that read a scenario have in common. */
#ifndef SIM_CLI_SCENARIO_H
#define SIM_CLI_SCENARIO_H

#include "sim/cli/invocation.h"
#include "sim/model/load.h"
#include "sim/plan/catalog.h"
#include "sim/plan/plan.h"

/* Whether there are operands after the first and all are C files, as in `run app.oil app.c`. They
 * are then among the overrides. */
bool tw_names_application(const tw_invocation *invocation);

tw_overrides tw_given_overrides(const tw_invocation *invocation);

/* Adds those of --plugin. False after an error. */
bool tw_load_given_plugins(const tw_invocation *invocation, tw_catalog *catalog);

/* The built-in protocols and those of --plugin. NULL after an error. */
tw_catalog *tw_given_catalog(const tw_invocation *invocation);

/* The plan for the scenario at `path`, with those changes. NULL after an error. */
tw_plan *tw_plan_with(const tw_invocation *invocation, const char *path,
                      const tw_overrides *overrides);

/* The plan for operands that are one scenario, or an OIL file and its C files. */
tw_plan *tw_plan_of_operands(const tw_invocation *invocation);

#endif
