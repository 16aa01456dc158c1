# Pseudo-code 2 of the HSF paper as printed, in a deferrable server: it spins its budget away, and
# keeps the core from a server that had time to finish.
#- server->kind == TW_HSF_DEFERRABLE
#+ false
#= deadline
kernel: hsf
unit: ms
duration: 40
servers:
  - {name: S, period: 10, budget: 4, priority: 2, kind: deferrable, protocol: sirap}
  - {name: other, period: 20, budget: 4, priority: 1}
resources: [{name: R}]
tasks:
  - {name: a, server: S, period: 40, body: [work: 1, lock: R, work: 3, unlock: R]}
  - {name: b, server: other, period: 40, deadline: 5, body: [work: 2, lock: R, work: 1, unlock: R]}
