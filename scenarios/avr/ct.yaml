description: CT processes on the ATmega1280, with a rendezvous inside one rate and a signal between two.
kernel: ct
cpu: atmega1280
construct: {pripar: [sense, filter, log]}
channels: [sample]
duration: 120ms
tasks:
  - {name: sense, period: 10ms, body: [work: 500us, send: sample]}
  - {name: filter, period: 10ms, body: [receive: sample, work: 1500us]}
  - {name: log, period: 30ms, body: [{repeat: 4, do: [work: 2ms, yield]}]}
signals:
  - {name: speed, writer: filter, size: 2, readers: [log]}
