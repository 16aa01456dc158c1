# A token ends, and those behind it are not looked at.
#- serve(os, semaphore, semaphore->state->ready - used);
#+ set_ready(semaphore, semaphore->state->ready - used);
#= deadlock
kernel: cartos
semaphores: [{name: s, initial: 1}]
tasks:
  - {name: behind, body: [wait: s]}
  - {name: ahead, body: [{start_wait: s, units: 2, token: t}, work: 2ms, abort: t]}
