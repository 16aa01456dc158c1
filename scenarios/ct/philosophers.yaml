# Five dining philosophers. A fork is a process that is taken and then put back. Each philosopher
# takes the left fork first, so all come to hold one and wait for the next: the report names the ring.
kernel: ct
construct: {par: [plato, kant, hume, locke, mill, fork1, fork2, fork3, fork4, fork5]}
channels:
  - {name: take1, ends: any-to-one}
  - {name: take2, ends: any-to-one}
  - {name: take3, ends: any-to-one}
  - {name: take4, ends: any-to-one}
  - {name: take5, ends: any-to-one}
  - {name: put1, ends: any-to-one}
  - {name: put2, ends: any-to-one}
  - {name: put3, ends: any-to-one}
  - {name: put4, ends: any-to-one}
  - {name: put5, ends: any-to-one}
duration: 20ms
expect: [deadlock]
tasks:
  - name: plato
    body: [forever: [work: 1ms, send: take1, send: take2, work: 2ms, send: put1, send: put2]]
  - name: kant
    body: [forever: [work: 1ms, send: take2, send: take3, work: 2ms, send: put2, send: put3]]
  - name: hume
    body: [forever: [work: 1ms, send: take3, send: take4, work: 2ms, send: put3, send: put4]]
  - name: locke
    body: [forever: [work: 1ms, send: take4, send: take5, work: 2ms, send: put4, send: put5]]
  - name: mill
    body: [forever: [work: 1ms, send: take5, send: take1, work: 2ms, send: put5, send: put1]]
  - {name: fork1, body: [forever: [receive: take1, receive: put1]]}
  - {name: fork2, body: [forever: [receive: take2, receive: put2]]}
  - {name: fork3, body: [forever: [receive: take3, receive: put3]]}
  - {name: fork4, body: [forever: [receive: take4, receive: put4]]}
  - {name: fork5, body: [forever: [receive: take5, receive: put5]]}
