# A full buffer that overwrites, though it was not asked to.
#- || channel->overwrites
#+ || channel->capacity > 0
#= kernel-error
kernel: ct
channels: [{name: c, capacity: 2}]
tasks:
  - {name: a, body: [{repeat: 3, do: [send: c]}]}
  - {name: b, body: [receive: c, receive: c]}
