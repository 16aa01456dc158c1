/* Times from a document's nodes, in the manner of fields.h. */
#ifndef SIM_MODEL_KEYS_TIMES_H
#define SIM_MODEL_KEYS_TIMES_H

#include "sim/model/clock.h"
#include "sim/model/model.h"
#include "sim/model/yaml/fields.h"

/* Sets the unit of the times that have none. */
void tw_read_default_unit(tw_reading *reader, const tw_node *node);

/* In cycles of the ECU. A time between two cycles goes to the nearer with a warning, but never to
 * zero. */
uint64_t tw_read_time(tw_reading *reader, const tw_node *node, const tw_model_ecu *ecu,
                      uint64_t fallback);

/* The same for a period or the like: less than one cycle is an error. */
uint64_t tw_read_positive_time(tw_reading *reader, const tw_node *node, const tw_model_ecu *ecu,
                               uint64_t fallback);

/* How many times `base` goes into the time, before either is rounded to cycles; 0 if that is not a
 * whole number. */
uint64_t tw_read_multiple(tw_reading *reader, const tw_node *node, const tw_node *base,
                          const tw_model_ecu *ecu);

/* In nanoseconds, for a time that belongs to no one ECU. It may be given in cycles only if the
 * model's ECUs all have the same clock. */
uint64_t tw_read_ns(tw_reading *reader, const tw_node *node, const tw_model *model,
                    uint64_t fallback);

#endif
