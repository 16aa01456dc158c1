# A request takes units that are being gathered for an earlier one.
#- (state->count >= 0 && (size_t)state->count >= amount)
#+ state->ready >= amount
#= kernel-error
kernel: cartos
semaphores: [{name: s, initial: 2}]
tasks:
  - {name: giver, body: [{signal: s, units: 2}]}
  - {name: small, body: [wait: s]}
  - {name: large, body: [{wait: s, units: 3}]}
