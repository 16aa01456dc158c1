/* A spin lock that serves in order of arrival. */
#ifndef PLUGINS_LOCKS_TICKET_H
#define PLUGINS_LOCKS_TICKET_H

#include <tickwise/lock.h>

size_t tw_ticket_words(size_t claims);

/* Both are called masked and return masked. Interrupts are taken while the caller spins, so it
 * must hold a ceiling that keeps it on its core. */
void tw_ticket_acquire(const tw_lock *lock);
void tw_ticket_release(const tw_lock *lock);

#endif
