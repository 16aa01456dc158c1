#include "sim/model/dialect.h"

extern const tw_dialect tw_osek_dialect;
extern const tw_dialect tw_hsf_dialect;
extern const tw_dialect tw_ct_dialect;
extern const tw_dialect tw_cartos_dialect;

const tw_dialect *const tw_dialects[] = {
    &tw_osek_dialect, &tw_hsf_dialect, &tw_ct_dialect, &tw_cartos_dialect, NULL,
};
