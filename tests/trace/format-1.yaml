# What format-1.db is a trace of: kernel time, a lock on two cores, a wrong read and a missed deadline.
cpu: pic18f452
activation: dispatcher
cores: 2
unit: ms
duration: 40
resources: [{name: bus, protocol: msrp}]
tasks:
  - {name: sense, period: 10, priority: 3, wcet: 1}
  - {name: control, period: 40, priority: 2, body: [work: 12, read: speed, lock: bus, work: 3, unlock: bus]}
  - {name: log, core: 1, period: 40, deadline: 20, priority: 1, body: [work: 16, lock: bus, work: 5, unlock: bus]}
signals:
  - {name: speed, writer: sense, readers: [control], protocol: shared}
