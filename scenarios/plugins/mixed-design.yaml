description: >-
  Four signals, each best served in another way, which `tickwise optimize` finds. One needs no
  protection, one a double buffer, and one a lock. A lock round the slow copy of the fourth would
  make the control loop late.
cores: 2
tasks:
  - {name: sense, core: 0, period: 2ms, wcet: 300us}
  - name: control
    core: 0
    period: 2ms
    body: [work: [300us, 500us], {write: status, takes: 20us}]
  - name: plan
    core: 0
    period: 15ms
    body: [work: [1ms, 3ms], read: speed, {read: frame, takes: 1500us}]
  - {name: report, core: 1, period: 7ms, body: [work: [0, 1ms], {read: status, takes: 20us}]}
  - {name: camera, core: 1, period: 10ms, body: [work: [1ms, 4ms], {write: frame, takes: 1500us}]}
signals:
  - {name: setpoint, writer: sense, readers: [control], size: 16}
  - {name: speed, writer: sense, readers: [plan], size: 8}
  - {name: status, writer: control, readers: [report], size: 64, require: consistency}
  - {name: frame, writer: camera, readers: [plan], size: 1024, require: consistency}
