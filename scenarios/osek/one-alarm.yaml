description: >
  A model to try `generate` on. Its readers lie above and below their writers and read late, so each
  needs its own slot. `generate` turns it into an OSEK application with one alarm.
activation: dispatcher
protocol: ctdbp
duration: 240ms
tasks:
  - {name: actuate, period: 10ms, body: [work: 1ms, read: command]}
  - {name: sense, period: 20ms, wcet: 2ms}
  - {name: control, period: 30ms, offset: 10ms, body: [work: 9ms, read: speed, work: 2ms]}
  - {name: log, period: 120ms, body: [work: 25ms, read: speed, work: 8ms, read: command]}
signals:
  - {name: speed, type: uint16, writer: sense, readers: [control, {task: log, delay: 1}]}
  - {name: command, type: int16, initial: -1, writer: control, readers: [{task: actuate, delay: 1}, log]}
