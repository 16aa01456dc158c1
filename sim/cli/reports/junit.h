/* The JUnit XML that CI services read. */
#ifndef SIM_CLI_REPORTS_JUNIT_H
#define SIM_CLI_REPORTS_JUNIT_H

#include "sim/base/status.h"

#include <stdio.h>

typedef struct {
    const char *name;
    tw_status status;
    const char *type, *message; /* of a failure or an error */
    const char *text;           /* lines */
} tw_junit_case;

void tw_junit_write(FILE *stream, const tw_junit_case *cases, size_t count);

#endif
