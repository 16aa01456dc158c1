/* A tool that runs guest code without a kernel, as `verify` does, sees its calls to the port. */
#ifndef SIM_CPU_WATCHER_H
#define SIM_CPU_WATCHER_H

#include <tickwise/port.h>

typedef enum {
    TW_CALL_LOAD,
    TW_CALL_STORE,
    TW_CALL_SWAP,
    TW_CALL_SPIN,
    TW_CALL_CHARGE, /* only on a core that counts costs */
    TW_CALL_UNMASK, /* once the mask is set; the others are seen before they take effect */
    TW_CALL_EMIT,   /* this and the next go to the watcher in place of the judge */
    TW_CALL_FAULT,
    TW_CALL_PLAIN_LOAD, /* no call to the port: these come from code that is compiled with probes */
    TW_CALL_PLAIN_STORE
} tw_port_call_kind;

/* `subject` is the shared word, or the text of a fault. `value` is what a spin waits to see go, or
 * the bytes of a plain access. */
typedef void tw_watcher(tw_port_call_kind kind, const void *subject, tw_word value);

#endif
