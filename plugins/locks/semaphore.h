/* A binary semaphore between cores. The task that leaves hands it to the first that waits. */
#ifndef PLUGINS_LOCKS_SEMAPHORE_H
#define PLUGINS_LOCKS_SEMAPHORE_H

#include <tickwise/lock.h>

size_t tw_semaphore_words(size_t claims);

/* Both are called masked and return masked. */
void tw_semaphore_acquire(const tw_claim *claim, tw_lock_queue order, const tw_scheduler *scheduler,
                          void *kernel);
void tw_semaphore_release(const tw_lock *lock, const tw_scheduler *scheduler, void *kernel);

/* NULL if it is free. Only for a semaphore of one core. */
const tw_claim *tw_semaphore_holder(const tw_lock *lock);

#endif
