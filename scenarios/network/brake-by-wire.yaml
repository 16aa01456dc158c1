name: brake-by-wire
description: >-
  A pedal unit, a brake controller and two axles on one bus. Each link between ECUs has a unit
  delay, which covers the sender's work and the time on the bus.
unit: us
duration: 200ms
ecus:
  - {name: pedal}
  - {name: central, cpu: pic18f452, drift: 40ppm}
  - {name: front, drift: -30ppm}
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

chains:
  - name: pedal-to-front
    path: [sample, travel, balance, force, front-clamp]
    max_age: 12ms
    max_reaction: 17ms
  - name: rear-anti-lock
    path: [rear-wheels, rear-speed, balance, force, rear-clamp]
    max_age: 12ms
