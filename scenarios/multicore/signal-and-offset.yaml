# The two ways to order a link without a delay between cores. `control` is held until `sense`
# signals; `log` is released late enough for `sense` to have ended. To see a read come too early:
#
#   tickwise run scenarios/multicore/signal-and-offset.yaml --set tasks.log.offset=0
cores: 3
unit: ms
tasks:
  - {name: tick, core: 0, period: 2, wcet: 0.5}
  - {name: sense, core: 0, period: 10, bcet: 1, wcet: 2}
  - {name: control, core: 1, period: 10, wcet: 4}
  - {name: log, core: 2, period: 20, offset: 3, wcet: 6}
signals:
  - {name: speed, size: 16, writer: sense, readers: [{task: control, order: signal}, log]}
