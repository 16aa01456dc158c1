# The last byte that is read stays in the ring.
#- wrap(queue, first + count);
#+ wrap(queue, first + count - 1);
#= kernel-error
kernel: cartos
queues: [{name: q, capacity: 4}]
tasks:
  - {name: a, body: [{enqueue: q, bytes: 4}]}
  - {name: b, body: [{dequeue: q, bytes: 2}, {dequeue: q, bytes: 2}]}
