/* What a fuzz target defines, and libFuzzer or replay.c calls. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include "sim/base/text_file.h"

#include <stdint.h>
#include <stdlib.h>

/* Gets the input once it has been decoded as a file is. */
void fuzz(tw_arena *arena, const char *text);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#define REQUIRE(condition)                                                                         \
    ((condition)                                                                                   \
         ? (void)0                                                                                 \
         : (fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #condition), abort()))

#endif
