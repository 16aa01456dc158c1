# A buffer that hands over its newest message first.
#- copy(channel, receiver->message, slot_at(channel, 0));
#- drop_oldest(channel);
#+ copy(channel, receiver->message, slot_at(channel, --channel->state->count));
#= kernel-error
kernel: ct
channels: [{name: c, capacity: 2}]
tasks:
  - {name: a, body: [send: c, send: c]}
  - {name: b, body: [receive: c, receive: c]}
