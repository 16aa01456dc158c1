# SRP that locks and waits in place of raising a ceiling deadlocks in Figure 3 of the HSF paper.
#- #include <tickwise/plugin.h>
#+ #include <tickwise/plugin.h>
#+ #include "plugins/locks/semaphore.h"

#- scheduler->push_ceiling(kernel, claim->entry, claim->ceiling);
#+ tw_semaphore_acquire(claim, TW_QUEUE_BY_PRIORITY, scheduler, kernel);

#- scheduler->pop_ceiling(kernel, claim->entry);
#+ tw_semaphore_release(claim->lock, scheduler, kernel);

#- .ops = &tw_srp_ops,
#+ .ops = &tw_srp_ops, .state_words = tw_semaphore_words,
#= deadlock
kernel: hsf
unit: ms
duration: 100
resources: [{name: R1}, {name: R2}]
tasks:
  - name: t1
    period: 200
    offset: 10
    priority: 2
    body: [work: 10, lock: R1, work: 5, lock: R2, work: 5, unlock: R2, work: 5, unlock: R1, work: 5]
  - name: t2
    period: 200
    priority: 1
    body: [work: 5, lock: R2, work: 10, lock: R1, work: 25, unlock: R1, work: 10, unlock: R2, work: 5]
