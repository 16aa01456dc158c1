unit: us
seed: 5
ties: highest
ecus: [{name: a, cores: 2}, {name: b, cpu: atmega1280, drift: 50ppm}, {name: c, kernel: ct}]
network:
  links:
    - {name: bus, bandwidth: 1Mbps, latency: 100, ecus: [a, b]}
    - {name: wire, bandwidth: 9.6 kbit/s, ecus: [b, c]}
resources: [{name: R, protocol: fmlp, length: long}, {name: S, ceiling: 9}]
tasks:
  - {name: p, ecu: a, period: 10000, jitter: 50, body: [work: [1, 9], lock: R, work: 5, unlock: R]}
  - {name: o, ecu: a, core: 1, period: 10000, stack: 64, body: [lock: R, work: 5, unlock: R]}
  - {name: q, ecu: b, min_gap: 9000, max_gap: 20000, priority: 1, body: [lock: S, unlock: S]}
  - {name: r, ecu: c, period: 20000, wcet: 100}
signals:
  - {name: x, writer: p, readers: [{task: o, order: signal}, {task: q, delay: 1}]}
  - {name: y, writer: q, readers: [r], require: consistency}
chains: [{name: all, path: [p, x, q, y, r], max_age: 90ms, max_reaction: 100ms}]
replay: [{task: p, job: 2, range: 1, work: 3}, {task: q, gap: least}, {task: p, jitter: either}]
