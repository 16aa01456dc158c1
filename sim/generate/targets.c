#include "sim/generate/target.h"

extern const tw_target tw_target_osek, tw_target_avr;

const tw_target *const tw_targets[] = {
    &tw_target_osek,
    &tw_target_avr,
    NULL,
};
