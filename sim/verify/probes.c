/* The calls that -fsanitize=thread puts before each load and store of a user's plugin. They come
 * here in place of the sanitizer's library, and show the accesses that bypass the port. */
#include "sim/cpu/machine.h"

static void show(tw_port_call_kind kind, const void *address, size_t size)
{
    if (tw_running_cpu)
        tw_cpu_show(kind, address, (tw_word)size);
}

/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp) */
#define PROBE(name, parameters, body)                                                              \
    void __tsan_##name parameters;                                                                 \
    void __tsan_##name parameters                                                                  \
    {                                                                                              \
        body;                                                                                      \
    }

#define PROBES(prefix, size)                                                                       \
    PROBE(prefix##read##size, (const void *at), show(TW_CALL_PLAIN_LOAD, at, size))                \
    PROBE(prefix##write##size, (const void *at), show(TW_CALL_PLAIN_STORE, at, size))

PROBES(, 1)
PROBES(, 2)
PROBES(, 4)
PROBES(, 8)
PROBES(, 16)
PROBES(unaligned_, 2)
PROBES(unaligned_, 4)
PROBES(unaligned_, 8)
PROBES(unaligned_, 16)
PROBE(read_range, (const void *at, size_t size), show(TW_CALL_PLAIN_LOAD, at, size))
PROBE(write_range, (const void *at, size_t size), show(TW_CALL_PLAIN_STORE, at, size))
PROBE(init, (void), (void)0)
PROBE(func_entry, (const void *caller), (void)caller)
PROBE(func_exit, (void), (void)0)
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp) */
