# A guard whose readiness outlasts its communication, as when the wrong side resets it: the second
# selection commits to a channel on which nobody will send again.
#- return tw_ct_is_ready(guard->channel, end_of(guard));
#+ return tw_ct_is_ready(guard->channel, end_of(guard)) || self->number + 1 == self->alternative->turn;
#= deadlock
kernel: ct
channels: [a, b]
tasks:
  - {name: first, body: [send: a]}
  - {name: second, offset: 1ms, body: [send: b]}
  - {name: server, body: [{repeat: 2, do: {alt: [receive: a, receive: b], mode: prialt}}]}
