# A copy that leaves out the last byte.
#- for (size_t i = 0; i < channel->size; i++)
#+ for (size_t i = 0; i + 1 < channel->size; i++)
#= kernel-error
kernel: ct
channels: [{name: c, size: 5}]
tasks:
  - {name: a, body: [send: c]}
  - {name: b, body: [receive: c]}
