description: >
  A program in C, under the paper's names. Two tasks print lines through one queue and a driver
  sends them. A state machine posts a note too, without blocking, and drops it if there is no room.
kernel: cartos
duration: 60ms
sources: [console.c]
queues: # optional, as console.c defines it; here it is to have its lines checked
  - {name: serial, capacity: 40, lines: true}
tasks:
  - {name: driver, function: driver, daemon: true}
  - {name: speed, function: report_speed, period: 30ms}
  - {name: battery, function: report_battery, period: 30ms}
  - {name: machines, function: step_machines, period: 4ms}
