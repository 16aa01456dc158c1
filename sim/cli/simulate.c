#include "sim/cli/simulate.h"

#include "sim/base/text.h"
#include "sim/system/run.h"
#include "sim/trace/trace.h"

tw_status tw_simulate(const tw_invocation *invocation, const tw_plan *plan, const char *trace_path,
                      const tw_result **result)
{
    tw_diagnostics *diagnostics = invocation->diagnostics;
    *result = NULL;
    tw_trace *trace = trace_path ? tw_trace_create(trace_path, plan, diagnostics) : NULL;
    if (trace_path && !trace)
        return TW_UNFINISHED;
    tw_run_options options = {.recorder = trace ? tw_trace_recorder(trace) : NULL,
                              .user_output = tw_option_given(invocation, "json") ? stderr : stdout};
    const tw_result *outcome = tw_run(invocation->arena, plan, &options, diagnostics);
    if (!outcome) {
        if (trace)
            tw_trace_discard(trace);
        return TW_BAD_INPUT;
    }
    if (trace && !tw_trace_finish(trace, outcome, diagnostics))
        return TW_UNFINISHED;
    if (outcome->unfinished) {
        tw_error(diagnostics, (tw_place){.file = plan->model->path}, "the run stopped at %s: %s",
                 tw_duration(outcome->end_ns).text, outcome->unfinished);
        return TW_UNFINISHED;
    }
    *result = outcome;
    return tw_result_first_violation(outcome) ? TW_FAIL : TW_PASS;
}
