/* YAML as people type it: what is mended before libyaml sees it, and what its errors mean. */
#ifndef SIM_MODEL_YAML_YAML_TEXT_H
#define SIM_MODEL_YAML_YAML_TEXT_H

#include "sim/base/arena.h"

#include <yaml.h>

/* Text from web pages and word processors has no-break and thin spaces where it means spaces. */
char *tw_yaml_plain_spaces(tw_arena *arena, const char *text);

/* A document with plain spaces and, if it is JSON, escapes that YAML also knows. */
const char *tw_yaml_prepare(tw_arena *arena, const char *text);

/* The first line that starts with the directive, or NULL. */
const char *tw_yaml_find_directive(const char *text, const char *directive);

yaml_mark_t tw_yaml_mark_at(const char *text, size_t offset);

/* libyaml says what its grammar wanted. This says what people have usually done. */
const char *tw_yaml_likely_cause(tw_arena *arena, const char *text, const yaml_parser_t *failed);

#endif
