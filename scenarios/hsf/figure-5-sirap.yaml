description: >-
  Figure 5 of the HSF paper. Neither budget is larger than the critical section when it is reached,
  so t2 and t4 spin until their servers are replenished.
kernel: hsf
unit: ms
duration: 120
servers:
  - {name: S1, period: 50, budget: 20, overrun: 15, priority: 2, protocol: sirap}
  - {name: S2, period: 60, budget: 20, overrun: 15, priority: 1, protocol: sirap}
resources: [{name: R1}]
tasks:
  - {name: t1, server: S1, period: 100, offset: 10, priority: 2, wcet: 10}
  - {name: t2, server: S1, period: 150, priority: 1, body: &shares [work: 5, lock: R1, work: 15, unlock: R1, work: 5]}
  - {name: t3, server: S2, period: 100, offset: 10, priority: 2, wcet: 10}
  - {name: t4, server: S2, period: 200, priority: 1, body: *shares}
