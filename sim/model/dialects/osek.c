#include "sim/model/dialect.h"

const tw_dialect tw_osek_dialect = {
    .name = "osek",
    .summary = "OSEK OS: fixed priorities, alarms and the ceiling protocol, on one core or several",
    .has = {.cores = true,
            .dispatcher = true,
            .applications = true,
            .resources = true,
            .signals = true,
            .non_preemptible_tasks = true,
            .strict_priorities = true},
};
