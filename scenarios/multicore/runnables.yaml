# AUTOSAR runnables on two cores, joined by Rate Transition blocks: `torque` goes from fast to slow
# by direct feedthrough, and `limit` back with a unit delay. `raw` stays within one task, so
# `analyze` finds that it needs no protection.
cores: 2
unit: ms
protocol: rate-transition
tasks:
  - name: engine
    core: 0
    period: 5
    runnables:
      - {name: sample, wcet: 0.4}
      - {name: ignite, bcet: 0.5, wcet: 1}
      - {name: diagnose, period: 20, access: explicit, body: [work: 1, read: raw, work: 0.5]}
  - name: gearbox
    core: 1
    period: 20
    runnables:
      - {name: shift, access: implicit, bcet: 3, wcet: 6}
      - {name: adapt, period: 40, wcet: 4}
signals:
  - {name: raw, protocol: shared, writer: sample, readers: [ignite, diagnose]}
  - {name: torque, size: 8, writer: ignite, readers: [{task: shift, order: signal}]}
  - {name: limit, size: 8, writer: shift, readers: [{task: ignite, delay: 1}]}
