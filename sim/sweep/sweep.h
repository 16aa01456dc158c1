/* Works through the points that a sweep's file lacks. */
#ifndef SIM_SWEEP_SWEEP_H
#define SIM_SWEEP_SWEEP_H

#include "sim/sweep/file.h"

typedef struct {
    uint64_t shard, shards; /* it takes the points whose number is `shard` modulo `shards` */
    uint64_t workers;       /* as for a pool */
    FILE *progress;         /* a terminal for the bar, or NULL */
} tw_sweep_options;

/* Returns how many points it has tried, or TW_NEVER, with errno set, if no worker could start. */
uint64_t tw_sweep_work(tw_sweep_file *file, const tw_study *study, const tw_sweep_options *options);

#endif
