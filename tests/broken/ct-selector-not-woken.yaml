# A sender that does not tell the alternative which guards its channel.
#- if (selector && selector->waiting)
#+ if (false)
#= deadlock
kernel: ct
channels: [a, b]
duration: 10ms
tasks:
  - {name: server, body: [alt: [receive: a, receive: b]]}
  - {name: client, body: [send: b]}
  - {name: bystander, period: 1ms, wcet: 100us}
