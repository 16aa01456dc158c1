# The releases of a reader wait for its server, while those of a writer in another server go ahead.
#- server == TW_NONE || server != model->tasks[group].server
#+ server == TW_NONE
#= flow
kernel: hsf
unit: ms
servers:
  - {name: fast, period: 2, budget: 1}
  - {name: slow, period: 10, budget: 2}
tasks:
  - {name: writer, server: fast, period: 2, wcet: 0.5}
  - {name: reader, server: slow, period: 20, offset: 5, wcet: 1}
signals:
  - {name: x, writer: writer, readers: [{task: reader, delay: 1}]}
