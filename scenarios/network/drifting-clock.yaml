name: drifting-clock
description: >-
  Brake-by-wire with a front axle whose RC oscillator runs fast and is never set right. After half
  a second it reads the force before that has arrived.
expect: [flow]
unit: us
duration: 600ms
ecus:
  - {name: pedal}
  - {name: central, cpu: pic18f452, drift: 40ppm}
  - {name: front, drift: 5000ppm}
  - {name: rear, clock_offset: 150}
network:
  links:
    - {name: bus, bandwidth: 500kbps, latency: 50, ecus: [pedal, central, front, rear]}

tasks:
  - {name: sample, ecu: pedal, period: 5000, bcet: 300, wcet: 500}
  - {name: balance, ecu: central, period: 5000, bcet: 900, wcet: 1600}
  - {name: watchdog, ecu: central, period: 20000, bcet: 500, wcet: 2500}
  - {name: front-wheels, ecu: front, period: 5000, priority: 1, bcet: 200, wcet: 400}
  - {name: front-clamp, ecu: front, period: 5000, priority: 2, bcet: 400, wcet: 700}
  - {name: rear-wheels, ecu: rear, period: 5000, priority: 1, bcet: 200, wcet: 400}
  - {name: rear-clamp, ecu: rear, period: 5000, priority: 2, bcet: 400, wcet: 700}

signals:
  - {name: travel, writer: sample, size: 8, readers: [{task: balance, delay: 1}]}
  - {name: front-speed, writer: front-wheels, size: 8, readers: [{task: balance, delay: 1}]}
  - {name: rear-speed, writer: rear-wheels, size: 8, readers: [{task: balance, delay: 1}]}
  - name: force
    writer: balance
    size: 16
    readers: [watchdog, {task: front-clamp, delay: 1}, {task: rear-clamp, delay: 1}]
