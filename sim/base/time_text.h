/* Times as people write them. tw_duration() in text.h goes the other way. */
#ifndef SIM_BASE_TIME_TEXT_H
#define SIM_BASE_TIME_TEXT_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name;
    int exponent; /* of ten, in seconds */
    bool cycles;
} tw_time_suffix;

/* In any letter case. NULL if there is none. */
const tw_time_suffix *tw_time_suffix_find(const char *name);

/* "2.5ms" or "0", to the nearest nanosecond. False for anything else, also for cycles. */
bool tw_time_parse_ns(const char *text, uint64_t *ns);

#endif
