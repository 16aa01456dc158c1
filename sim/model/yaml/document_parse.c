/* Builds the tree from libyaml's events. Its own loader would know none of our limits. */
#include "sim/model/yaml/document.h"

#include "sim/base/index.h"
#include "sim/base/text.h"
#include "sim/base/text_file.h"
#include "sim/model/limits.h"
#include "sim/model/yaml/yaml_text.h"

#include <string.h>

typedef struct {
    tw_arena *arena;
    tw_diagnostics *diagnostics;
    tw_place origin;
    const char *text;
    yaml_parser_t yaml;
    yaml_event_t event;
    tw_node anchored; /* a list of the nodes that `anchors` numbers */
    tw_index anchors;
    size_t values, bytes; /* so far, with aliases expanded */
} parser;

static tw_place place_of(const parser *p, yaml_mark_t mark)
{
    if (!p->origin.line)
        return p->origin;
    return (tw_place){p->origin.file, (unsigned)mark.line + 1, (unsigned)mark.column + 1};
}

static bool report_syntax(const parser *p)
{
    const yaml_parser_t *yaml = &p->yaml;
    if (yaml->error == YAML_MEMORY_ERROR)
        tw_out_of_memory();
    if (yaml->error == YAML_READER_ERROR)
        return tw_error(p->diagnostics, place_of(p, tw_yaml_mark_at(p->text, yaml->problem_offset)),
                        "this is not plain text: %s", yaml->problem);
    const char *context = "";
    if (yaml->context && p->origin.line && yaml->context_mark.line != yaml->problem_mark.line)
        context =
            tw_format(p->arena, " %s from line %zu", yaml->context, yaml->context_mark.line + 1);
    return tw_error(p->diagnostics, place_of(p, yaml->problem_mark), "not valid YAML (%s%s): %s",
                    yaml->problem, context, tw_yaml_likely_cause(p->arena, p->text, yaml));
}

static bool advance(parser *p)
{
    yaml_event_delete(&p->event);
    return yaml_parser_parse(&p->yaml, &p->event) || report_syntax(p);
}

static bool within_size(parser *p, size_t more_values)
{
    p->values += more_values;
    if (p->values <= TW_MAX_VALUES && p->bytes <= TW_MAX_FILE_MIB << 20)
        return true;
    return tw_error(p->diagnostics, place_of(p, p->event.start_mark),
                    "with its aliases expanded, the file is past the limit of %d keys and "
                    "values or %d MiB",
                    TW_MAX_VALUES, TW_MAX_FILE_MIB);
}

static bool within_limits(parser *p, const tw_node *node, size_t depth)
{
    tw_place place = place_of(p, p->event.start_mark);
    p->bytes += strlen(node->text) + (node->key ? strlen(node->key) : 0);
    if (depth > TW_MAX_NESTING)
        return tw_error(p->diagnostics, place, "the nesting is deeper than the limit of %d levels",
                        TW_MAX_NESTING);
    if (!within_size(p, 1))
        return false;
    for (size_t i = 0; i < node->count; i++)
        if (!within_limits(p, node->items[i], depth + 1))
            return false;
    return true;
}

static tw_node *parse_alias(parser *p, size_t depth)
{
    const char *name = (const char *)p->event.data.alias.anchor;
    size_t number = tw_index_get(&p->anchors, name);
    if (number == TW_NONE) {
        tw_error(p->diagnostics, place_of(p, p->event.start_mark),
                 "the alias *%s needs an anchor &%s on a value that ends before it", name, name);
        return NULL;
    }
    if (!within_limits(p, p->anchored.items[number], depth))
        return NULL;
    tw_node *copy = tw_node_copy(p->arena, p->anchored.items[number]);
    copy->key = NULL;
    copy->place = copy->key_place = place_of(p, p->event.start_mark);
    return copy;
}

static bool means_nothing(const char *text)
{
    return !*text || strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0;
}

/* Spaces that stray inside quotes mean nothing in any key. */
static const char *trim(char *text)
{
    for (size_t length = strlen(text); length && text[length - 1] == ' '; length--)
        text[length - 1] = '\0';
    return text + strspn(text, " ");
}

static bool fill_text(parser *p, tw_node *node)
{
    const char *value = (const char *)p->event.data.scalar.value;
    if (strlen(value) != p->event.data.scalar.length)
        return tw_error(p->diagnostics, node->place, "text cannot hold a zero character");
    node->quoted = p->event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
    if (!node->quoted && means_nothing(value))
        return true;
    node->kind = TW_NODE_TEXT;
    node->text = trim(tw_yaml_plain_spaces(p->arena, value));
    int32_t first = tw_next_character(&value);
    if (!node->quoted && first >= 0x2018 && first <= 0x201f)
        return tw_error(p->diagnostics, node->place,
                        "YAML does not know curly quotes; use straight ones (\")");
    return true;
}

static tw_node *parse_node(parser *p, size_t depth);

static bool fill_list(parser *p, tw_node *list, size_t depth)
{
    list->kind = TW_NODE_LIST;
    list->on_one_line = p->event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    while (advance(p)) {
        if (p->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        tw_node *item = parse_node(p, depth + 1);
        if (!item)
            return false;
        tw_node_append(p->arena, list, item);
    }
    return false;
}

static tw_node *parse_member(parser *p, size_t depth, bool *merges)
{
    const tw_node *key = parse_node(p, depth);
    if (key && key->kind != TW_NODE_TEXT) {
        tw_error(p->diagnostics, key->place, "a key must be a word; is there a stray bracket?");
        return NULL;
    }
    tw_node *value = key && advance(p) ? parse_node(p, depth) : NULL;
    if (value) {
        value->key = key->text;
        value->key_place = key->place;
        *merges = !key->quoted && strcmp(key->text, "<<") == 0;
    }
    return value;
}

/* A map's own keys win over merged ones, and an earlier source wins over a later. */
static bool merge(parser *p, tw_node *map, tw_index *keys, tw_node *sources)
{
    bool several = sources->kind == TW_NODE_LIST;
    for (size_t i = 0; i < (several ? sources->count : 1); i++) {
        const tw_node *source = several ? sources->items[i] : sources;
        if (source->kind != TW_NODE_MAP)
            return tw_error(p->diagnostics, source->place,
                            "'<<' takes a map, such as *defaults, or a list of maps");
        if (!within_size(p, source->count))
            return false;
        for (size_t j = 0; j < source->count; j++)
            if (tw_index_set(p->arena, keys, source->items[j]->key, 0) == TW_NONE)
                tw_node_append(p->arena, map, source->items[j]);
    }
    return true;
}

static bool fill_map(parser *p, tw_node *map, size_t depth)
{
    map->kind = TW_NODE_MAP;
    map->on_one_line = p->event.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
    tw_index keys = {0};
    tw_node *sources = NULL;
    while (advance(p)) {
        if (p->event.type == YAML_MAPPING_END_EVENT)
            return !sources || merge(p, map, &keys, sources);
        bool merges = false;
        tw_node *member = parse_member(p, depth + 1, &merges);
        if (!member)
            return false;
        if (tw_index_set(p->arena, &keys, member->key, 0) != TW_NONE)
            return tw_error(p->diagnostics, member->key_place,
                            "the key '%s' is given twice; remove one, or start a new item with '-'",
                            member->key);
        if (merges)
            sources = member;
        else
            tw_node_append(p->arena, map, member);
    }
    return false;
}

typedef struct {
    const yaml_char_t *anchor, *tag;
} properties;

static properties properties_of(const yaml_event_t *event)
{
    if (event->type == YAML_SCALAR_EVENT)
        return (properties){event->data.scalar.anchor, event->data.scalar.tag};
    if (event->type == YAML_SEQUENCE_START_EVENT)
        return (properties){event->data.sequence_start.anchor, event->data.sequence_start.tag};
    return (properties){event->data.mapping_start.anchor, event->data.mapping_start.tag};
}

/* YAML's own tags, such as !!str, change nothing here. Any other, such as !include, would. */
static bool accept_tag(parser *p, const char *tag)
{
    static const char standard[] = "tag:yaml.org,2002:";
    return !tag || strncmp(tag, standard, strlen(standard)) == 0 ||
           tw_error(p->diagnostics, place_of(p, p->event.start_mark),
                    "tags are not supported; if this is text, put it in quotes");
}

static bool add_anchor(parser *p, const char *anchor, tw_node *node)
{
    tw_index_set(p->arena, &p->anchors, anchor, p->anchored.count);
    tw_node_append(p->arena, &p->anchored, node);
    return p->anchored.count <= TW_MAX_ANCHORS ||
           tw_error(p->diagnostics, node->place, "there are more anchors than the limit of %d",
                    TW_MAX_ANCHORS);
}

/* Starts at a node's first event, and ends at its last. */
static tw_node *parse_node(parser *p, size_t depth)
{
    if (p->event.type == YAML_ALIAS_EVENT)
        return parse_alias(p, depth);
    properties given = properties_of(&p->event);
    if (!accept_tag(p, (const char *)given.tag))
        return NULL;
    const char *anchor = given.anchor ? tw_format(p->arena, "%s", given.anchor) : NULL;
    tw_node *node = tw_node_make(p->arena, TW_NODE_EMPTY, place_of(p, p->event.start_mark));
    bool filled = false;
    if (p->event.type == YAML_SCALAR_EVENT)
        filled = fill_text(p, node) && within_limits(p, node, depth);
    else if (p->event.type == YAML_SEQUENCE_START_EVENT)
        filled = within_limits(p, node, depth) && fill_list(p, node, depth);
    else
        filled = within_limits(p, node, depth) && fill_map(p, node, depth);
    return filled && (!anchor || add_anchor(p, anchor, node)) ? node : NULL;
}

/* Empty documents are passed over: a last line of "---" is common. */
static tw_node *parse_stream(parser *p)
{
    tw_node *root = tw_node_make(p->arena, TW_NODE_EMPTY, p->origin);
    while (advance(p)) {
        if (p->event.type == YAML_STREAM_END_EVENT)
            return root;
        if (p->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        tw_node *node = advance(p) ? parse_node(p, 1) : NULL;
        if (!node)
            return NULL;
        if (node->kind == TW_NODE_EMPTY)
            continue;
        if (root->kind != TW_NODE_EMPTY) {
            tw_error(p->diagnostics, node->place,
                     "a second document starts here; remove the '---', or give it its own file");
            return NULL;
        }
        root = node;
    }
    return NULL;
}

tw_node *tw_document_parse(tw_arena *arena, tw_place origin, const char *text,
                           tw_diagnostics *diagnostics)
{
    parser p = {.arena = arena,
                .diagnostics = diagnostics,
                .origin = origin,
                .text = tw_yaml_prepare(arena, text)};
    /* libyaml takes quadratic time over these, before it gives us a first event. */
    const char *directive = tw_yaml_find_directive(p.text, "%TAG");
    if (directive) {
        tw_error(diagnostics, place_of(&p, tw_yaml_mark_at(p.text, (size_t)(directive - p.text))),
                 "tags are not supported; remove this line");
        return NULL;
    }
    if (!yaml_parser_initialize(&p.yaml))
        tw_out_of_memory();
    yaml_parser_set_input_string(&p.yaml, (const unsigned char *)p.text, strlen(p.text));
    tw_node *root = parse_stream(&p);
    yaml_event_delete(&p.event);
    yaml_parser_delete(&p.yaml);
    return root;
}
