/* What a run has come to, for people and as JSON. */
#ifndef SIM_CLI_REPORTS_RUN_H
#define SIM_CLI_REPORTS_RUN_H

#include "sim/check/result.h"
#include "sim/cli/reports/json.h"
#include "sim/plan/plan.h"

/* All but the verdict. */
void tw_report_run(tw_arena *arena, const tw_plan *plan, const tw_result *result);

/* The earliest violation of each kind, in words. */
void tw_report_violations(tw_arena *arena, const tw_result *result);

/* "PASS" or "FAIL", in colour on a terminal. */
const char *tw_verdict_word(bool passed);

/* "osek on ideal, 2 cores". */
const char *tw_platform(tw_arena *arena, const tw_model *model);

/* "1 job", "2 jobs". */
const char *tw_counted(tw_arena *arena, uint64_t count, const char *noun);

/* "3 reads checked", or that none was. */
const char *tw_reads_checked(tw_arena *arena, uint64_t reads);

/* The text made plain and broken between words, with the lines after the first indented. */
const char *tw_wrapped(tw_arena *arena, const char *text, int indent);

json_t *tw_run_json(const tw_plan *plan, const tw_result *result);

/* From kind to count, for the kinds that occurred. */
json_t *tw_violations_json(const uint64_t counts[TW_VIOLATION_KINDS]);
json_t *tw_violation_json(const tw_model *model, const tw_violation_row *violation);

#endif
