# Section 3.1 as printed: a wait is granted if the counter is not negative before the decrement.
#- (state->count >= 0 && (size_t)state->count >= amount)
#+ state->count >= 0
#= kernel-error
kernel: cartos
semaphores: [{name: s, initial: 1}]
tasks:
  - {name: a, body: [wait: s, work: 2ms, signal: s]}
  - {name: b, body: [wait: s, work: 2ms, signal: s]}
