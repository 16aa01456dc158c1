description: >
  Takes priorities, periods and the resource from wiper.oil, and adds times and a signal in place of
  the code. So it can be analysed as well as run.
oil: wiper.oil
tasks:
  - {name: motor, min_gap: 20ms, wcet: 800us}
  - {name: sense, body: [work: 900us, lock: water, work: 100us, unlock: water]}
  - {name: decide, body: [work: [1ms, 3ms], lock: water, work: 1500us, unlock: water]}
signals:
  - {name: rate, writer: sense, readers: [decide]}
