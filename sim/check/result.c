#include "sim/check/result.h"

const tw_violation_row *tw_result_first_violation(const tw_result *result)
{
    const tw_violation_row *first = NULL;
    for (size_t kind = 0; kind < TW_VIOLATION_KINDS; kind++)
        if (result->violations[kind] && (!first || result->earliest[kind].time_ns < first->time_ns))
            first = &result->earliest[kind];
    return first;
}
