/* What a model leaves open, and how one run settles it. A choice is a pure function of what is
 * being chosen, so the order in which a run asks does not matter. */
#ifndef SIM_MODEL_CHOICES_H
#define SIM_MODEL_CHOICES_H

#include "sim/model/model.h"

typedef enum {
    TW_CHOICE_WORK,   /* the length of a step of a job */
    TW_CHOICE_GAP,    /* from the release of a sporadic job to the next */
    TW_CHOICE_JITTER, /* of a job */
    TW_CHOICE_TIE,    /* which of the cores that act at one instant goes first */
    TW_CHOICE_KINDS
} tw_choice_kind;

typedef enum { TW_PICK_LOW, TW_PICK_HIGH, TW_PICK_RANDOM } tw_pick;

typedef struct {
    uint64_t seed;
    tw_pick picks[TW_CHOICE_KINDS];
} tw_choices;

typedef struct {
    tw_choice_kind kind;
    size_t task;  /* of a tie: the lowest of the cores */
    uint64_t job; /* of a tie: the time */
    size_t step;
} tw_choice;

/* The choices that the scenario's `execution` and `seed` ask for. */
tw_choices tw_choices_of(const tw_model *model);

/* A value from low to high, both included. */
uint64_t tw_choose(const tw_choices *choices, tw_choice choice, uint64_t low, uint64_t high);

#endif
