/* The tables of kernels/common/inbox.h. */
#ifndef SIM_SYSTEM_INBOXES_H
#define SIM_SYSTEM_INBOXES_H

#include "kernels/common/inbox.h"
#include "sim/system/system.h"

/* For the signal at `index`, whose first reader on the inbox's core is `owner`. The inbox has no
 * readers yet. */
const tw_inbox *tw_build_inbox(tw_system *system, size_t index, size_t owner);

void tw_add_inbox_reader(tw_system *system, const tw_inbox *inbox, size_t reader);

#endif
