/* A model as text, without places, so that tests can compare two or look for a phrase in one. */
#ifndef TESTS_MODEL_SUMMARY_H
#define TESTS_MODEL_SUMMARY_H

#include "sim/model/model.h"

const char *summarize(tw_arena *arena, const tw_model *model);

#endif
