# A server keeps the rest of its overrun after the section has ended.
#- scheduler->servers->discard_budget(kernel);
#= budget
kernel: hsf
unit: ms
duration: 40
servers:
  - {name: S, period: 10, budget: 4, overrun: 3, priority: 1, protocol: hsrp}
  - {name: other, period: 40, budget: 2, priority: 2}
resources: [{name: R}]
tasks:
  - {name: a, server: S, period: 40, body: [work: 3, lock: R, work: 2, unlock: R, work: 6]}
  - {name: b, server: other, period: 40, body: [lock: R, work: 0.5, unlock: R]}
