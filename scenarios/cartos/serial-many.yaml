description: >
  The serial line of the caRTOS paper, done right: the queue's 'many' semaphore gives a line all of
  its room or none. The lines stay whole, nothing deadlocks, and a line waits at most once. The work
  is that of serial-garbled.yaml, which needs more context switches.
kernel: cartos
tick: 1ms
duration: 40ms
queues:
  - {name: serial, capacity: 40, lines: true}
tasks:
  - name: driver
    daemon: true
    body:
      - forever: [dequeue: serial, work: 260us] # a byte at 38400 baud
  - name: a
    period: 20ms
    body: [work: 1300us, {enqueue: serial, text: "aaaaaaaaaaaaaaaaaaa\n"}]
  - name: b
    period: 20ms
    body: [work: 1200us, {enqueue: serial, text: "bbbbbbbbbbbbbbbbbbbbbbbbbbbbb\n"}]
