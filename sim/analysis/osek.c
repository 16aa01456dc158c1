#include "sim/analysis/fixed_priority.h"
#include "sim/analysis/kernels.h"

static void add_costs(tw_workload *work)
{
    (void)work;
}

void tw_bound_osek(tw_plan *plan, size_t ecu, tw_bounds_style style)
{
    (void)style;
    tw_bound_fixed_priority(plan, ecu, add_costs);
}
