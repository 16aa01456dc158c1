/* The rules of SRP, which the multiprocessor protocols apply to resources within one core. */
#ifndef PLUGINS_LOCKS_SRP_H
#define PLUGINS_LOCKS_SRP_H

#include <tickwise/lock.h>

extern const tw_lock_rules tw_srp_rules;

#endif
