#tasks.*.priority=1
duration: 1e-1s
ecus: [{name: front, drift: -50ppm}, {name: rear, cpu: pic18f452, clock_offset: 1ms}]
network: {links: [{name: bus, bandwidth: 1MBps, ecus: [front, rear]}]}
tasks:
  - name: t
    ecu: front
    period: 5ms
    runnables:
      - {name: p, wcet: 1ms, access: implicit}
      - {name: q, period: 20ms, access: explicit, body: [read: x, work: 1ms, write: y]}
  - {name: u, ecu: rear, period: 7ms, wcet: 1ms}
signals:
  - {name: x, writer: p, readers: [q], require: consistency}
  - {name: y, writer: q, readers: [{task: u, delay: 1}]}
