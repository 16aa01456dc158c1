# A barrier that opens for all parties but one.
#- ++barrier->state->count == barrier->parties
#+ ++barrier->state->count == barrier->parties - 1
#= kernel-error
kernel: ct
barriers: [all]
tasks:
  - {name: a, body: [sync: all]}
  - {name: b, body: [sync: all]}
  - {name: c, offset: 1ms, body: [sync: all]}
