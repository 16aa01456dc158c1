/* What a plugin exports. Built-in protocols and a user's shared object are written the same way. */
#ifndef TICKWISE_PLUGIN_H
#define TICKWISE_PLUGIN_H

#include <tickwise/buffer.h>
#include <tickwise/lock.h>

enum { TW_PLUGIN_VERSION = 1 };

typedef struct {
    uint32_t version;                 /* TW_PLUGIN_VERSION; first in every version */
    const tw_buffer_protocol *buffer; /* either may be NULL */
    const tw_lock_protocol *lock;
} tw_plugin;

/* Ends a plugin's file: TW_PLUGIN(my_protocol, .buffer = &protocol). The loader finds the symbol
 * by its prefix. */
#define TW_PLUGIN(identifier, ...)                                                                 \
    extern const tw_plugin tw_plugin_##identifier;                                                 \
    __attribute__((visibility("default")))                                                         \
    const tw_plugin tw_plugin_##identifier = {.version = TW_PLUGIN_VERSION, __VA_ARGS__}

#endif
