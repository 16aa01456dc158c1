/* Reports as JSON. */
#ifndef SIM_CLI_REPORTS_JSON_H
#define SIM_CLI_REPORTS_JSON_H

#include <jansson.h>
#include <stdint.h>

/* Makes lack of memory end the program. Jansson would otherwise leave members out of a report. */
void tw_json_begin(void);

/* null for TW_NEVER. */
json_t *tw_json_number(uint64_t value);

/* null for NULL. Text that is not UTF-8, as a file's name may be, is escaped. */
json_t *tw_json_text(const char *text);

typedef struct {
    const char *key;
    json_t *value;
} tw_json_member;

/* An object of {"key", value} pairs, in their order. It takes the values over. */
#define TW_JSON_OBJECT(...) tw_json_object((const tw_json_member[]){__VA_ARGS__, {0}})
json_t *tw_json_object(const tw_json_member *members);

/* Prints the report on standard output, and releases it. */
void tw_json_print(json_t *report);

#endif
