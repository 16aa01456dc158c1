# The bytes of one call go in backwards.
#- = from[i];
#+ = from[count - 1 - i];
#= kernel-error
kernel: cartos
queues: [{name: q, capacity: 4}]
tasks:
  - {name: a, body: [{enqueue: q, bytes: 4}]}
  - {name: b, body: [{dequeue: q, bytes: 2}, {dequeue: q, bytes: 2}]}
