name: busy-bus
description: >-
  Brake-by-wire with two logs that share the bus. Each message would be in time alone, but the
  force arrives late while the logs are under way.
expect: [flow]
unit: us
duration: 200ms
ecus:
  - {name: pedal}
  - {name: central, drift: 40ppm}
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
  - {name: front-logger, ecu: front, period: 50000, priority: 0, wcet: 1000}
  - {name: rear-logger, ecu: rear, period: 50000, priority: 0, wcet: 1000}
  - {name: rear-wheels, ecu: rear, period: 5000, priority: 1, bcet: 200, wcet: 400}
  - {name: rear-clamp, ecu: rear, period: 5000, priority: 2, bcet: 400, wcet: 700}

signals:
  - {name: travel, writer: sample, size: 8, readers: [{task: balance, delay: 1}]}
  - {name: front-speed, writer: front-wheels, size: 8, readers: [{task: balance, delay: 1}]}
  - {name: rear-speed, writer: rear-wheels, size: 8, readers: [{task: balance, delay: 1}]}
  - {name: front-log, writer: front-logger, size: 512, require: consistency, readers: [watchdog]}
  - {name: rear-log, writer: rear-logger, size: 512, require: consistency, readers: [watchdog]}
  - name: force
    writer: balance
    size: 64
    readers: [watchdog, {task: front-clamp, delay: 1}, {task: rear-clamp, delay: 1}]
