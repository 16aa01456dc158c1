# A write that can be preempted in the middle, because any interrupt switches threads.
#- bool leaving = outside && (running->leaving || ct->left_at == tw_port_now());
#+ bool leaving = running;
#= torn
kernel: ct
protocol: overwriting
tasks:
  - {name: reader, period: 2ms, wcet: 100us}
  - {name: writer, period: 10ms, body: [{write: s, takes: 1ms}], offset: 1.5ms}
signals:
  - {name: s, writer: writer, readers: [{task: reader, delay: 1}], size: 64, require: consistency}
