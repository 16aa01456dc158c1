# What a finish leaves of its reservation is lost.
#- semaphore->state->count += (int32_t)(place->amount - used);
#+ used = place->amount;
#= kernel-error
kernel: cartos
queues: [{name: q, capacity: 8}]
tasks:
  - {name: a, body: [{start_enqueue: q, bytes: 8, token: t}, {finish: t, bytes: 3}]}
