description: >
  The serial line of the caRTOS paper, in its second form: a and b reserve room for a whole line,
  one byte at a time, before they send it. In one turn b takes 25 of the 40 bytes and a then takes
  15, so neither gets enough, and the driver has nothing to send.
kernel: cartos
tick: 1ms
duration: 40ms
expect: [deadlock]
semaphores:
  - {name: room, initial: 40}
queues:
  - {name: serial, capacity: 40, lines: true}
tasks:
  - name: driver
    daemon: true
    body:
      - forever: [dequeue: serial, work: 260us, signal: room] # a byte at 38400 baud
  - name: a
    body:
      - {repeat: 20, do: [work: 65us, wait: room]}
      - {enqueue: serial, text: "aaaaaaaaaaaaaaaaaaa\n"}
  - name: b
    body:
      - {repeat: 30, do: [work: 40us, wait: room]}
      - {enqueue: serial, text: "bbbbbbbbbbbbbbbbbbbbbbbbbbbbb\n"}
