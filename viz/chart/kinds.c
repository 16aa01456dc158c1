#include "viz/chart/plot.h"

/* The first is the default. */
const tw_plot_kind tw_plot_kinds[] = {
    {"gantt", "schedule", false, tw_plot_gantt},
    {"response", "response times", false, tw_plot_responses},
    {"overhead", "overhead", true, tw_plot_overhead},
    {"buffers", "buffer occupancy", false, tw_plot_buffers},
    {"budgets", "server budgets", false, tw_plot_budgets},
    {"latency", "latencies of chains", false, tw_plot_latencies},
    {"values", "values", false, tw_plot_values},
};
const size_t tw_plot_kind_count = TW_COUNT(tw_plot_kinds);
