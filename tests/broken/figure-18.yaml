# Figure 18 of the SR paper leaves the writer's base offset out of the next slot, so the second
# signal's ring lies on the first one's.
#- tw_word *current = &channel->state[CURRENT];
#+ tw_word *current = &channel->state[CURRENT];
#+ ((tw_channel *)channel)->slots = (channel - channel->id)->slots;
#= flow
protocol: tccp
tasks:
  - {name: fast, period: 2ms, wcet: 200us}
  - {name: slow, period: 6ms, wcet: 200us}
  - {name: reader, period: 12ms, body: [work: 5ms, read: first, read: second]}
signals:
  - {name: first, writer: fast, readers: [reader]}
  - {name: second, writer: slow, readers: [reader]}
