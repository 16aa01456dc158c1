name: engine-control
description: >-
  A petrol engine controller with five rates on an 8-bit chip. Every read gets the instance that
  the zero-time model names. Try `--protocol shared` to see what plain global variables would do.
cpu: pic18f452
activation: dispatcher
protocol: ctdbp
duration: 400ms

# No task has a priority, so the shorter period wins.
tasks:
  - {name: sensors, period: 5ms, bcet: 300us, wcet: 450us}
  - {name: injection, period: 10ms, bcet: 700us, wcet: 1.1ms}
  - name: air-charge
    period: 20ms
    body: [work: [1.5ms, 2.8ms], read: manifold, work: 400us]
  - name: lambda
    period: 50ms
    body: [work: [2ms, 4ms], read: fuel, work: 1ms]
  - name: diagnosis
    period: 200ms
    body: [work: [8ms, 15ms], {read: speed, takes: 40us}, work: 2ms]

# A link from a slow task to a faster one has a unit delay, as it must in the model.
signals:
  - {name: speed, writer: sensors, size: 4, readers: [injection, air-charge, diagnosis]}
  - {name: manifold, writer: sensors, size: 6, readers: [air-charge]}
  - {name: air-mass, writer: air-charge, size: 4, readers: [{task: injection, delay: 1}, lambda]}
  - {name: fuel, writer: injection, size: 2, readers: [lambda]}
  - {name: trim, writer: lambda, size: 2, readers: [{task: injection, delay: 1}, diagnosis]}
