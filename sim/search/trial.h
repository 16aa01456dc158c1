/* Runs variants of a model in worker processes, and says what each came to. */
#ifndef SIM_SEARCH_TRIAL_H
#define SIM_SEARCH_TRIAL_H

#include "sim/search/margins.h"

typedef enum {
    TW_FAILURE_NONE,
    TW_FAILURE_VIOLATION, /* one that the scenario does not expect */
    TW_FAILURE_BOUND,     /* no violation, but a response above its bound */
    TW_FAILURE_UNFINISHED,
    TW_FAILURE_REFUSED /* the kernel cannot run the plan; the detail is its error message */
} tw_failure_kind;

/* Plain data, so that it can pass between processes. */
typedef struct {
    tw_failure_kind kind;
    tw_violation_kind violation;
    size_t task;
    uint64_t job, time_ns;
    char detail[TW_LONGEST_MESSAGE];
} tw_failure;

typedef struct {
    tw_failure failure;
    uint64_t violations[TW_VIOLATION_KINDS];
    uint64_t jobs, reads, messages;
    bool chose[TW_CHOICE_KINDS];
    tw_margin margins[]; /* tw_margin_count() */
} tw_outcome;

typedef struct {
    const tw_plan *plan;
    uint64_t workers; /* 0: one for each host core */
} tw_bench;

/* The outcomes in the variants' order. They end with the first failure, and `*count` is set to how
 * many there are. */
const tw_outcome **tw_try_all(tw_arena *arena, const tw_bench *bench,
                              const tw_model *const *variants, size_t *count);

const tw_outcome *tw_try(tw_arena *arena, const tw_bench *bench, const tw_model *variant);

bool tw_same_failure(const tw_failure *a, const tw_failure *b);

#endif
