#include "sim/model/yaml/document.h"

#include <string.h>

tw_node *tw_member(const tw_node *map, const char *key)
{
    for (size_t i = 0; map && map->kind == TW_NODE_MAP && i < map->count; i++)
        if (strcmp(map->items[i]->key, key) == 0)
            return map->items[i];
    return NULL;
}

tw_node *tw_node_make(tw_arena *arena, tw_node_kind kind, tw_place place)
{
    tw_node *node = TW_NEW(arena, tw_node, 1);
    *node = (tw_node){.kind = kind, .text = "", .place = place, .key_place = place};
    return node;
}

tw_node *tw_node_copy(tw_arena *arena, const tw_node *node)
{
    tw_node *copy = TW_NEW(arena, tw_node, 1);
    *copy = *node;
    copy->items = NULL;
    copy->count = 0;
    for (size_t i = 0; i < node->count; i++)
        tw_node_append(arena, copy, tw_node_copy(arena, node->items[i]));
    return copy;
}

void tw_node_append(tw_arena *arena, tw_node *parent, tw_node *item)
{
    parent->items = tw_arena_grow(arena, parent->items, parent->count, sizeof(tw_node *));
    parent->items[parent->count++] = item;
}

void tw_node_remove(tw_node *parent, const tw_node *item)
{
    size_t kept = 0;
    for (size_t i = 0; i < parent->count; i++)
        if (parent->items[i] != item)
            parent->items[kept++] = parent->items[i];
    parent->count = kept;
}

void tw_node_put(tw_arena *arena, tw_node *map, const char *key, tw_node *value)
{
    tw_node *old = tw_member(map, key);
    value->key = key;
    if (old)
        *old = *value;
    else
        tw_node_append(arena, map, value);
}

tw_node *tw_node_put_text(tw_arena *arena, tw_node *map, const char *key, const char *text)
{
    tw_node *value = tw_node_make(arena, TW_NODE_TEXT, map->place);
    value->text = text;
    tw_node_put(arena, map, key, value);
    return value;
}
