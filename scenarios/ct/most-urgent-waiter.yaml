# Three writers queue at a shared end, the least urgent first. When the reader comes they are served
# by priority, not in the order in which they came.
kernel: ct
construct: {pripar: [reader, high, middle, low]}
channels: [{name: log, ends: any-to-one}]
duration: 10ms
tasks:
  - {name: low, body: [work: 1ms, send: log]}
  - {name: middle, offset: 1ms, body: [work: 1ms, send: log]}
  - {name: high, offset: 2ms, body: [work: 1ms, send: log]}
  - name: reader
    offset: 5ms
    body: [{repeat: 3, do: [receive: log, work: 1ms]}]
