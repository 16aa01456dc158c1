# A kernel that serves equal priorities last come, first served.
#- tw_ready_append(&os->ready, activated->level, task);
#+ tw_ready_prepend(&os->ready, activated->level, task);
#= latency
unit: ms
tasks:
  - {name: sense, period: 20, priority: 2, wcet: 3}
  - {name: act, period: 20, offset: 1, priority: 1, wcet: 1}
  - {name: log, period: 20, offset: 2, priority: 1, wcet: 5}
signals:
  - {name: x, writer: sense, readers: [act]}
chains:
  - {name: loop, path: [sense, x, act], max_age: 4}
