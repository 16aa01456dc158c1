# A CTDBP reader gives its slot back without atomicity. The writer's activation lands between the
# reader's load of the use count and its store, the slot is never freed, and the writer runs out.
#- tw_mask mask = tw_port_mask();
#- release(channel, reader, false);
#- tw_port_unmask(mask);
#+ release(channel, reader, false);
#= kernel-error
cpu: pic18f452
protocol: ctdbp-suspend
duration: 600ms
tasks:
  - {name: writer, period: 10ms, wcet: 1ms}
  - {name: reader, period: 30ms, bcet: 16.5ms, wcet: 17.5ms}
signals:
  - {name: x, writer: writer, readers: [reader]}
