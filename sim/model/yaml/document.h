/* A YAML document as a tree that knows its places. Aliases and merge keys are expanded, so each
 * node has one parent and can be changed alone. */
#ifndef SIM_MODEL_YAML_DOCUMENT_H
#define SIM_MODEL_YAML_DOCUMENT_H

#include "sim/base/arena.h"
#include "sim/base/diagnostics.h"

typedef enum { TW_NODE_EMPTY, TW_NODE_TEXT, TW_NODE_LIST, TW_NODE_MAP } tw_node_kind;

typedef struct tw_node {
    tw_node_kind kind;
    bool quoted, on_one_line; /* how it was written: "text", and [a, b] or {a: b} */
    const char *text;         /* "" unless it is text */
    tw_place place;
    const char *key; /* of a map's member; else NULL */
    tw_place key_place;
    struct tw_node **items; /* of a list, or the members of a map */
    size_t count;
} tw_node;

/* `text` is UTF-8. If `origin` has a line, nodes get their own lines and columns in its file;
 * if not, they all get `origin`. NULL after an error. */
tw_node *tw_document_parse(tw_arena *arena, tw_place origin, const char *text,
                           tw_diagnostics *diagnostics);

/* YAML that parses to the same tree. */
const char *tw_document_write(tw_arena *arena, const tw_node *root);

/* NULL if there is no such member, or if `map` is NULL or not a map. */
tw_node *tw_member(const tw_node *map, const char *key);

tw_node *tw_node_make(tw_arena *arena, tw_node_kind kind, tw_place place);
tw_node *tw_node_copy(tw_arena *arena, const tw_node *node);
void tw_node_append(tw_arena *arena, tw_node *parent, tw_node *item);
void tw_node_remove(tw_node *parent, const tw_node *item);

/* Adds the member, or replaces the one that has the key. */
void tw_node_put(tw_arena *arena, tw_node *map, const char *key, tw_node *value);
tw_node *tw_node_put_text(tw_arena *arena, tw_node *map, const char *key, const char *text);

#endif
