# The listing of Any2OneChannel::write as printed: nothing marks the reader as taken, so a second
# writer is let through to it.
#- tw_ct_unlist(&channel->state->waiters[tw_ct_other_end(end)], partner);
#- tw_ct_wake(ct, partner);
#+ if (partner->waiting)
#+     tw_ct_wake(ct, partner);
#= kernel-error
kernel: ct
construct: {pripar: [first, second, reader]}
channels: [{name: c, ends: any-to-one}]
tasks:
  - {name: first, offset: 1ms, body: [send: c]}
  - {name: second, offset: 1ms, body: [send: c]}
  - {name: reader, body: [receive: c, receive: c]}
