# Table I of Zeng and Di Natale, "Mechanisms for Guaranteeing Data Consistency and Flow Preservation
# in AUTOSAR Software on Multi-core Platforms", with wait-free buffers. Nothing blocks and every
# deadline holds, for 3 x 32 + 5 x 16 = 176 bytes. This draws it beside the two locks:
#
#   tickwise compare scenarios/multicore/table-1-wait-free.yaml --protocols mpcp,msrp,chen -o table-1.svg
cores: 2
unit: ms
protocol: chen
tasks:
  - {name: t1, core: 0, period: 5, priority: 6, body: [work: 1, {write: S1, takes: 0.5}, work: 1]}
  - {name: t2, core: 1, period: 5, priority: 5, body: [work: 1, {read: S1, takes: 0.5}, work: 1]}
  - {name: t3, core: 0, period: 10, priority: 4, body: [work: 0.5, {write: S2, takes: 0.5}, work: 0.5]}
  - {name: t4, core: 1, period: 10, priority: 3, body: [work: 0.5, {read: S2, takes: 0.5}, work: 0.5]}
  - {name: t5, core: 1, period: 10, priority: 2, body: [work: 0.6, {read: S2, takes: 0.5}, work: 0.6]}
  - {name: t6, core: 0, period: 10, priority: 1, body: [work: 0.6, {read: S2, takes: 0.5}, work: 0.6]}
signals:
  - {name: S1, size: 32, require: consistency, writer: t1, readers: [t2]}
  - {name: S2, size: 16, require: consistency, writer: t3, readers: [t4, t5, t6]}
