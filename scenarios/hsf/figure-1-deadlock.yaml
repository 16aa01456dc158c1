description: >-
  Figure 1 of the HSF paper. Two tasks take two priority-calling mutexes in opposite orders, and
  deadlock at 30 ms.
kernel: hsf
unit: ms
duration: 100
expect: [deadlock]
resources:
  - {name: R1, protocol: priority-calling}
  - {name: R2, protocol: priority-calling}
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
