description: >-
  A consumer in one server waits at a semaphore for a producer in another. No analysis bounds that
  wait, so `check` is the judge.
kernel: hsf
unit: ms
servers:
  - {name: front, period: 5, budget: 2, kind: deferrable}
  - {name: back, period: 10, budget: 4}
semaphores: [{name: frames}]
tasks:
  - {name: consumer, server: front, period: 20, body: [wait: frames, work: 1]}
  - {name: producer, server: back, period: 20, body: [work: [2, 3], signal: frames]}
