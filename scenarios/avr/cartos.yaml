description: caRTOS on the ATmega1280, where tasks take turns and share a queue of bytes and a signal.
kernel: cartos
cpu: atmega1280
tick: 2ms
duration: 120ms
queues: [{name: serial, capacity: 16}]
tasks:
  - {name: sense, period: 20ms, body: [work: 2500us, {enqueue: serial, bytes: 4}]}
  - {name: send, period: 40ms, body: [{dequeue: serial, bytes: 8}, work: 2200us]}
  - {name: display, period: 60ms, wcet: 7ms}
signals:
  - {name: speed, writer: sense, size: 2, readers: [{task: display, delay: 1}]}
