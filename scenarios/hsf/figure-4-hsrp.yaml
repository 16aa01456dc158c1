description: >-
  Figure 4 of the HSF paper. S2 overruns from 40 to 50 ms so that t4 can leave its critical section,
  and pays those 10 ms back at 60 ms.
kernel: hsf
unit: ms
duration: 120
servers:
  - {name: S1, period: 50, budget: 20, overrun: 15, priority: 2, protocol: hsrp-payback}
  - {name: S2, period: 60, budget: 20, overrun: 15, priority: 1, protocol: hsrp-payback}
resources: [{name: R1}]
tasks:
  - {name: t1, server: S1, period: 100, offset: 10, priority: 2, wcet: 10}
  - {name: t2, server: S1, period: 150, priority: 1, body: &shares [work: 5, lock: R1, work: 15, unlock: R1, work: 5]}
  - {name: t3, server: S2, period: 100, offset: 10, priority: 2, wcet: 10}
  - {name: t4, server: S2, period: 200, priority: 1, body: *shares}
