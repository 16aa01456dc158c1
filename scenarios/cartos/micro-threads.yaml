description: >
  Two state machines are micro-threads of one task, which never blocks. They share a bus with two
  tasks that do. A token keeps a machine's place in the bus's one wait queue, so nobody who asks
  later gets the bus sooner. The lamp waits as long as it takes; the gauge gives up after 3 ms.
kernel: cartos
tick: 1ms
duration: 40ms
semaphores:
  - {name: bus, initial: 1}
tasks:
  - name: machines
    period: 2ms
    deadline: 4ms
    body:
      - {start_wait: bus, token: lamp} # unless that token is still waiting
      - continue: lamp
        then: [finish: lamp, work: 200us, signal: bus]
      - {start_wait: bus, token: gauge}
      - continue: gauge
        then: [finish: gauge, work: 300us, signal: bus]
        timeout: 3ms
        else: [abort: gauge]
      - work: 100us
  - name: logger
    period: 20ms
    offset: 1ms
    body: [wait: bus, work: 6ms, signal: bus]
  - name: motor
    period: 20ms
    offset: 3ms
    body: [wait: bus, work: 1500us, signal: bus]
