description: >
  Runs the OSEK application wiper.c with the tasks of wiper.oil. The scenario adds what they lack:
  rain, which raises an interrupt, execution times and deadlines.
oil: wiper.oil
application: [wiper.c]
duration: 100ms
interrupts:
  - {name: drop, min_gap: 1ms, max_gap: 6ms, wcet: 50us}
tasks:
  - {name: sense, bcet: 500us, wcet: 1ms, deadline: 5ms}
  - {name: decide, bcet: 1ms, wcet: 3ms, deadline: 20ms}
