description: >-
  EDF with SRP at a load of 97 %. Every deadline is kept; with `--set scheduler=fp` one is missed.
kernel: hsf
scheduler: edf
unit: ms
resources: [{name: bus}]
tasks:
  - {name: fast, period: 5, body: [work: [0.5, 1.5], lock: bus, work: 0.5, unlock: bus]}
  - {name: slow, period: 7, body: [lock: bus, work: 1, unlock: bus, work: [1, 3]]}
