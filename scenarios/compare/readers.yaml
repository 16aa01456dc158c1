# The trade-off between the three protocols of the SR paper, on its PIC18:
#
#   tickwise compare scenarios/compare/readers.yaml --protocols ltdbp,ctdbp,tccp --vary readers=1..6
name: readers
description: >-
  One writer and six slower readers. LTDBP's search grows with each reader, CTDBP pays at each
  reader's end instead, and TCCP is the fastest but needs the most buffers.
cpu: pic18f452
activation: dispatcher
tasks:
  - {name: writer, period: 10ms, wcet: 1ms}
  - {name: r1, period: 20ms, wcet: 1ms}
  - {name: r2, period: 40ms, wcet: 2ms}
  - {name: r3, period: 50ms, wcet: 3ms}
  - {name: r4, period: 100ms, wcet: 6ms}
  - {name: r5, period: 200ms, wcet: 15ms}
  - {name: r6, period: 400ms, wcet: 40ms}
signals:
  - {name: x, writer: writer, size: 8, readers: [r1, r2, r3, r4, r5, r6]}
