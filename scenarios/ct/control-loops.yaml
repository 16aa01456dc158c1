# Control loops under a rate-monotonic PRIPAR: rendezvous within a loop, overwriting channels between
# loops. No value is torn and no loop waits for another, but the oracle shows the flow that is lost:
# each loop gets whatever is newest when it happens to read. With `--protocol dbp` all flow is kept.
kernel: ct
construct: {pripar: [current, speed, supervisor]}
protocol: overwriting
channels: [sample]
duration: 80ms
expect: [flow]
tasks:
  - name: current
    period: 2ms
    body:
      - par:
          - [work: 100us, send: sample]
          - [receive: sample, work: 300us]
  - name: speed
    period: 10ms
    body: [work: [500us, 1200us], yield, work: 1ms, read: torque, work: 500us]
  - name: supervisor
    period: 40ms
    body: [{repeat: 8, do: [work: [500us, 1ms], yield]}, read: velocity]
signals:
  - {name: torque, writer: current, readers: [speed]}
  - {name: velocity, writer: speed, readers: [supervisor]}
  - {name: demand, writer: speed, readers: [{task: current, delay: 1}]}
