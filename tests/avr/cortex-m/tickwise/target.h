/* The types that a port to a Cortex-M would have. */
#ifndef TICKWISE_TARGET_H
#define TICKWISE_TARGET_H

#include <stdint.h>

typedef uint32_t tw_time;
typedef uint32_t tw_word;
typedef struct tw_context tw_context;

#define TW_OBSERVE(call) ((void)sizeof((call), 0))

#endif
