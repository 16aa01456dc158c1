kernel: ct
unit: us
duration: 1ms
comparison: component
threads: 2
construct: {pripar: [p, par: [q, r]]}
channels:
  - {name: a, ends: any-to-any, capacity: 2, size: 8}
  - {name: b, ends: one-to-any, overwrite: yes}
  - c
barriers: [{name: w, parties: 2}]
tasks:
  - {name: p, period: 100, body: [par: [send: a, seq: [send: b, yield]], atomic: [work: 1], sync: w]}
  - {name: q, body: [{repeat: 3, do: [pripar: [receive: a, receive: b], pace: 9, sync: w, send: c]}]}
  - name: r
    daemon: true
    counters: [n]
    body:
      - forever:
          - mode: preference
            alt: [{receive: c, when: n < 2, do: [increment: n]}, alt: [timeout: 5, skip]]
          - {alt: [{skip: ~, when: n > 0, do: [decrement: n]}, else], mode: prialt}
          - sleep: 10
