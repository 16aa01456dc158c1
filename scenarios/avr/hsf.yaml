description: Two servers on the ATmega1280 share a bus under HSRP and SIRAP, and one feeds the other.
kernel: hsf
cpu: atmega1280
duration: 240ms
servers:
  - {name: drive, period: 20ms, budget: 8ms, protocol: hsrp}
  - {name: cabin, period: 40ms, budget: 14ms, protocol: sirap}
resources: [{name: bus}]
tasks:
  - {name: sense, server: drive, period: 20ms, wcet: 1ms}
  - name: control
    server: drive
    period: 40ms
    body: [work: 2ms, lock: bus, work: 1ms, unlock: bus]
  - name: display
    server: cabin
    period: 120ms
    body: [work: 9ms, lock: bus, work: 1ms, unlock: bus, work: 5ms]
signals:
  - {name: speed, writer: sense, size: 2, readers: [control, {task: display, delay: 2}]}
