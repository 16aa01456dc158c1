# The pattern of communication decides, not the priorities. `high` needs an answer from `low`, and so
# runs at its pace: `middle`, which has no part in it, finishes first and `high` misses its deadline.
kernel: ct
construct: {pripar: [high, middle, low]}
channels: [question, answer]
duration: 12ms
expect: [deadline]
tasks:
  - name: high
    deadline: 6ms
    body: [work: 1ms, send: question, receive: answer, work: 1ms]
  - {name: middle, wcet: 5ms}
  - name: low
    body: [receive: question, work: 2ms, send: answer]
