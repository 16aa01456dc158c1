kernel: hsf
cpu: openrisc
unit: ms
tick: 1
servers:
  - {name: a, period: 20, budget: auto, priority: 3, protocol: hsrp-payback, overrun: 2}
  - {name: b, period: 40, budget: 9, priority: 2, kind: deferrable, protocol: sirap, scheduler: edf}
  - {name: c, period: 50, budget: 5, priority: 1, kind: polling, protocol: sirap-uniform}
resources: [{name: G, ceiling: 3}, {name: L, protocol: priority-calling}]
tasks:
  - {name: p, server: a, period: 100, body: [lock: G, work: 1, unlock: G]}
  - {name: q, server: b, period: 200, body: [{lock: G, hold: 2}, work: 1, unlock: G]}
  - {name: r, server: c, period: 400, body: [lock: L, work: 1, unlock: L]}
signals: [{name: x, writer: p, readers: [{task: q, delay: 1}]}]
