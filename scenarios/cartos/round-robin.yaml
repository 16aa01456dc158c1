description: >
  Three tasks that are released together take turns of one tick, downward through the ids: third,
  second, first. The idle task runs when none is ready, and the search then starts from the top.
kernel: cartos
tick: 1ms
duration: 20ms
tasks:
  - {name: first, period: 10ms, wcet: 2500us}
  - {name: second, period: 10ms, wcet: 1500us}
  - {name: third, period: 10ms, wcet: 3ms}
