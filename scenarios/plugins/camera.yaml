description: >-
  A camera hands frames to a slower detector on another core. Any whole frame will do.
  Try it with the example plugin: --plugin triple_buffer.c --protocol triple-buffer
cores: 2
duration: 300ms
execution: random
tasks:
  - {name: camera, core: 0, period: 10ms, body: [work: [1ms, 3ms], {write: frame, takes: 4ms}]}
  - {name: detect, core: 1, period: 33ms, body: [{read: frame, takes: 12ms}, work: [5ms, 15ms]]}
signals:
  - {name: frame, writer: camera, readers: [detect], size: 256, require: consistency}
