# The listing of One2OneChannel::write as printed: the first party at a rendezvous is not descheduled.
#- TW_CT_NOTE_AWAITS(self, channel, end);
#- tw_ct_block_in(ct, &channel->state->waiters[end], channel->id);
#= kernel-error
kernel: ct
channels: [c]
tasks:
  - {name: a, body: [send: c]}
  - {name: b, body: [receive: c]}
