# TCCP sized without the offset of equation 3 has too few buffers: the ring comes round while the
# reader still needs its slot.
#- tw_sum(tw_worst_offset(&shape->writer, timing), response)
#+ response
#= flow
protocol: tccp
tasks:
  - {name: writer, period: 4ms, wcet: 500us}
  - {name: reader, period: 10ms, body: [work: [1ms, 3ms], read: x]}
signals:
  - {name: x, writer: writer, readers: [reader]}
