/* The types of the port, for buffer protocols on top of any OSEK kernel. */
#ifndef TICKWISE_TARGET_H
#define TICKWISE_TARGET_H

#include "../sr_config.h"

typedef uint32_t tw_time;
typedef sr_word tw_word;
typedef struct tw_context tw_context;

void sr_protocol_fault(void);

/* The operands of sizeof count as used, and are not evaluated. */
#define TW_OBSERVE(call) ((void)0)
#define TW_PORT_CHARGE(point, first, second, third)                                                \
    ((void)sizeof(point), (void)sizeof((first) + (second) + (third)))
#define TW_PORT_EMIT(kind, task, object, value) ((void)sizeof((kind) + (task) + (object) + (value)))
#define TW_PORT_FAULT(task, what) ((void)sizeof((what) + (task)), sr_protocol_fault())

#endif
