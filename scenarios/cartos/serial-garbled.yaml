description: >
  The serial line of the caRTOS paper, in its first form: a and b send lines of 20 and 30 bytes
  through a queue of 40, one byte at a time. The tick falls inside the lines, and mixes them up.
  Each wait for a free byte costs two context switches; compare serial-many.yaml.
kernel: cartos
tick: 1ms
duration: 40ms
expect: [torn]
queues:
  - {name: serial, capacity: 40, lines: true}
tasks:
  - name: driver
    daemon: true
    body:
      - forever: [dequeue: serial, work: 260us] # a byte at 38400 baud
  - name: a
    period: 20ms
    body:
      - {repeat: 19, do: [work: 65us, {enqueue: serial, text: a}]}
      - work: 65us
      - {enqueue: serial, text: "\n"}
  - name: b
    period: 20ms
    body:
      - {repeat: 29, do: [work: 40us, {enqueue: serial, text: b}]}
      - work: 40us
      - {enqueue: serial, text: "\n"}
