description: >-
  Three subsystems, each with its own scheduler, kind of server and lock protocol, share a bus and
  pass signals on. `analyze` finds their budgets; try `compare --protocols hsrp,hsrp-payback,sirap`.
kernel: hsf
cpu: openrisc
unit: ms
duration: 1200
servers:
  - {name: engine, period: 5, budget: auto, protocol: hsrp-payback}
  - {name: media, period: 10, budget: auto, scheduler: edf, protocol: sirap}
  - {name: service, period: 40, budget: auto, kind: deferrable, protocol: hsrp}
resources: [{name: bus}]
tasks:
  - {name: sample, server: engine, period: 20, body: [work: [0.5, 1], lock: bus, work: 0.2, unlock: bus]}
  - {name: control, server: engine, period: 40, bcet: 2, wcet: 4}
  - {name: audio, server: media, period: 40, body: [work: [1, 2], lock: bus, work: 0.4, unlock: bus]}
  - {name: video, server: media, period: 100, bcet: 4, wcet: 10}
  - {name: log, server: service, min_gap: 200, max_gap: 300, body: [work: [2, 6], lock: bus, work: 0.5, unlock: bus]}
signals:
  - {name: speed, writer: sample, size: 8, readers: [control, {task: video, delay: 1}]}
  - {name: torque, writer: control, readers: [{task: log, delay: 1}]}
