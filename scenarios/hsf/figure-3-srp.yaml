description: >-
  Figure 3 of the HSF paper. The tasks of Figure 1 under SRP: t1 cannot start until t2 has given up
  both resources, at 50 ms.
kernel: hsf
unit: ms
duration: 100
resources: [{name: R1}, {name: R2}]
tasks:
  - name: t1
    period: 200
    offset: 10
    priority: 2
    body: [work: 10, lock: R1, work: 5, lock: R2, work: 5, unlock: R2, work: 5, unlock: R1, work: 5]
  - name: t2
    period: 200
    priority: 1
    body: [work: 5, lock: R2, work: 10, lock: R1, work: 25, unlock: R1, work: 10, unlock: R2, work: 5]
