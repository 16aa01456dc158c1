#signals.x.readers.b.delay=2
version: 1
name: all
description: |
  Two lines
  of text.
unit: ms
cpu: pic18f452
cores: 2
activation: dispatcher
tick: 1
execution: random
protocol: chen-sr
expect: [deadline, flow]
resources: [{name: R, protocol: msrp}, {name: S}]
tasks:
  - &a {name: a, period: 10, offset: 1, jitter: 5us, wcet: 2, bcet: 1, preemptible: no}
  - {<<: *a, name: b, core: 1, deadline: 25, activations: 2}
  - name: c
    min_gap: 5
    max_gap: 9
    body: [lock: R, {lock: S, hold: 3}, work: [1, 2], unlock: S, unlock: R, {read: x, takes: 1}]
  - {name: 'd "é"', arrivals: [0, 4.5], wcet: 10 cycles, deadline: none}
signals:
  - {name: x, writer: a, size: 8, buffers: 3, readers: [b, {task: c, delay: 1, order: signal}]}
