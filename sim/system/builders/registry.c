#include "sim/model/dialect.h"
#include "sim/system/builder.h"

#include <string.h>

extern const tw_builder tw_builder_osek;
extern const tw_builder tw_builder_hsf;
extern const tw_builder tw_builder_ct;
extern const tw_builder tw_builder_cartos;

/* One for each of tw_dialects. */
static const tw_builder *const builders[] = {
    &tw_builder_osek,
    &tw_builder_hsf,
    &tw_builder_ct,
    &tw_builder_cartos,
};

const tw_builder *tw_builder_of(const tw_model_ecu *ecu)
{
    size_t i = 0;
    while (i + 1 < TW_COUNT(builders) && strcmp(builders[i]->kernel, ecu->kernel->name) != 0)
        i++;
    return builders[i];
}
