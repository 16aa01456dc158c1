description: Three OSEK tasks that share two signals through CTDBP, small enough for any AVR.
cpu: atmega1280
protocol: ctdbp
duration: 80ms
tasks:
  - {name: sense, period: 4ms, priority: 3, wcet: 500us}
  - {name: control, period: 10ms, priority: 2, wcet: 3ms}
  - {name: log, period: 20ms, priority: 1, wcet: 5ms}
signals:
  - {name: speed, writer: sense, size: 2, readers: [control, log]}
  - {name: torque, writer: control, size: 2, readers: [log]}
