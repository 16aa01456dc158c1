# CommsTime, the benchmark of CSP kernels: a number goes round a ring of three processes, and a
# fourth consumes a copy. Each round has four rendezvous and one PAR.
#
#   prefix --a--> delta --d--> consume
#     ^             | b
#     +--c-- successor
kernel: ct
construct: {par: [prefix, delta, successor, consume]}
channels: [a, b, c, d]
duration: 1ms
tasks:
  - {name: prefix, body: [forever: [send: a, receive: c]]}
  - {name: delta, body: [forever: [receive: a, par: [send: b, send: d]]]}
  - {name: successor, body: [forever: [receive: b, work: 5us, send: c]]}
  - {name: consume, body: [forever: [receive: d, work: 5us]]}
