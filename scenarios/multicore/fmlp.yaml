# FMLP. `left` and `right` nest two short resources in opposite orders, which one lock for the group
# makes safe. A task spins for those, but suspends for the long `flash`, so `filler` runs meanwhile.
cores: 2
unit: ms
resources:
  - {name: A, protocol: fmlp}
  - {name: B, protocol: fmlp}
  - {name: flash, protocol: fmlp, length: long}
tasks:
  - name: left
    core: 0
    period: 20
    body: [lock: A, work: 0.5, lock: B, work: 0.5, unlock: B, unlock: A,
           lock: flash, work: [2, 4], unlock: flash]
  - name: right
    core: 1
    period: 20
    body: [lock: B, work: 0.5, lock: A, work: 0.5, unlock: A, unlock: B,
           lock: flash, work: 2, unlock: flash]
  - {name: filler, core: 1, period: 40, wcet: 10}
