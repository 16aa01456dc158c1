# The tasks of table-1-wait-free.yaml under MPCP: a task that finds a resource taken gives up its
# core. The paper's equations (`analyze --bounds classic`) reject four of the six tasks.
cores: 2
unit: ms
resources: [{name: S1, protocol: mpcp}, {name: S2, protocol: mpcp}]
tasks:
  - {name: t1, core: 0, period: 5, priority: 6, body: [work: 1, lock: S1, work: 0.5, unlock: S1, work: 1]}
  - {name: t2, core: 1, period: 5, priority: 5, body: [work: 1, lock: S1, work: 0.5, unlock: S1, work: 1]}
  - {name: t3, core: 0, period: 10, priority: 4, body: [work: 0.5, lock: S2, work: 0.5, unlock: S2, work: 0.5]}
  - {name: t4, core: 1, period: 10, priority: 3, body: [work: 0.5, lock: S2, work: 0.5, unlock: S2, work: 0.5]}
  - {name: t5, core: 1, period: 10, priority: 2, body: [work: 0.6, lock: S2, work: 0.5, unlock: S2, work: 0.6]}
  - {name: t6, core: 0, period: 10, priority: 1, body: [work: 0.6, lock: S2, work: 0.5, unlock: S2, work: 0.6]}
