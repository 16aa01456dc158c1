description: >
  A controller and its plant, both in C, in a closed loop. With the default protocol every value
  equals the zero-time model's, bit for bit. With --protocol shared the loop has a shorter delay than
  the controller counts on, and oscillates; `plot --kind values` shows both.
sources: [servo.c]
duration: 1s
tasks:
  - {name: plant, period: 2ms, function: move, wcet: 300us}
  - {name: controller, period: 20ms, function: control, bcet: 9ms, wcet: 11ms}
signals:
  - {name: position, type: double, writer: plant, readers: [controller]}
  - {name: force, type: double, initial: 0, writer: controller, readers: [{task: plant, delay: 1}]}
