description: >-
  A request comes just after its server was replenished. A deferrable server has kept its budget and
  serves it at once; try `--set servers.io.kind=idling` or `polling`, and `view`.
kernel: hsf
unit: ms
duration: 60
servers:
  - {name: io, period: 10, budget: 3, kind: deferrable}
  - {name: control, period: 20, budget: 10}
tasks:
  - {name: request, server: io, arrivals: [2, 25, 48], deadline: 20, wcet: 2}
  - {name: loop, server: control, period: 40, bcet: 5, wcet: 9}
