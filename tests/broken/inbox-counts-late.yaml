# An inbox that does not count a release of the writer at the reader's own instant.
#- !tw_time_before(*end->instant, next.whole + (next.part > 0))
#+ tw_time_before(next.whole, *end->instant)
#= flow
unit: ms
ecus: [{name: a}, {name: b}]
network: {links: [{name: bus, bandwidth: 1Mbps, ecus: [a, b]}]}
tasks:
  - {name: w, ecu: a, period: 10, wcet: 2}
  - {name: r, ecu: b, period: 10, wcet: 1}
signals:
  - {name: x, writer: w, readers: [{task: r, delay: 1}]}
