# Written by tools/measure_avr.py; docs/avr.md has the method and the errors.
name: atmega1280
description: Microchip ATmega1280, an 8-bit AVR, at 16 MHz.
source: Measured under simavr, on firmware built by avr-gcc 5.4.0.
clock: 16000000Hz
word: 1
costs:
  alarms.capture: 385
  alarms.expire: 359
  alarms.instant: 224
  alarms.sift: {base: 364, moves: 60}
  alarms.timer: 348

  chen-sr.read_begin: 141
  chen-sr.reader_activate: 290
  chen-sr.write_begin: 202
  chen-sr.writer_activate: {base: 11, buffers: 130, jobs: 105}

  chen.read_begin: 118
  chen.write_begin: {base: 32, buffers: 20}
  chen.write_end: {base: 17, buffers: 45, readers: 10}

  ct.alt: {base: 328, outcomes: 17}
  ct.atomic: 205
  ct.block: 0
  ct.check_guard: {base: 65, channel: 162}
  ct.compare: 281
  ct.compose: {base: 59, bytes: 15}
  ct.consider_guard: {base: 176, channel: 13, ready: 96}
  ct.copy: {base: 126, buffered: 110, bytes: 20}
  ct.dequeue: {base: 91, passed: 89}
  ct.end: 147
  ct.enqueue: 130
  ct.fork: 268
  ct.guard: 143
  ct.idle: 0
  ct.interrupt: {base: 412, running: 147, sleepers: 25}
  ct.open_queue: {base: 126, searched: 8}
  ct.pick: {base: 101, depth: 12}
  ct.receive: 180
  ct.send: 154
  ct.set_alarm: {base: 363, passed: 118}
  ct.spawn: 79
  ct.switch: {base: 205, resumes: 156}
  ct.sync: 0
  ct.wait_list: 0
  ct.wake: 43

  ctdbp.read_begin: 39
  ctdbp.reader_activate: 144
  ctdbp.reader_finish: {base: 145, lower: 179}
  ctdbp.reader_terminated: {base: 156, higher: 25, lower: 131}
  ctdbp.write_begin: 0
  ctdbp.writer_activate: 234

  dbp.read_begin: 9
  dbp.reader_activate: 263
  dbp.reader_finish: 299
  dbp.write_begin: 142
  dbp.writer_activate: {base: 309, jobs: 121}

  dispatcher.task: 55
  dispatcher.tick: 255

  double-buffer.read_begin: 12
  double-buffer.reader_activate: 3
  double-buffer.write_begin: 0
  double-buffer.writer_activate: 0

  fmlp.long_lock: 306
  fmlp.long_unlock: 418
  fmlp.short_lock: 206
  fmlp.short_unlock: 322

  handover.grant: 639
  handover.release: 1383

  hsf.arm: {base: 233, one_shot: 185, queues: 119}
  hsf.deplete: 0
  hsf.expire: 141
  hsf.idle: 3
  hsf.instant: 166
  hsf.interrupt: 507
  hsf.ready: {base: 398, by_deadline: 143, passed: 4}
  hsf.replenish: {base: 100, active: 125, asks: 294}
  hsf.schedule: {base: 136, accounts: 172, advances: 141}
  hsf.signal: 30
  hsf.switch_server: {base: 247, enters: 331, leaves: 182}
  hsf.switch_task: {base: 99, resumes: 177, saves: 42}
  hsf.terminate: 133
  hsf.wait: 65

  hsrp.lock: 332
  hsrp.overrun_begin: 357
  hsrp.overrun_end: 373
  hsrp.payback: 137
  hsrp.unlock: 214

  levels.add: {base: 185, bit: 14}
  levels.remove: {base: 167, bit: 2, search: 107}

  ltdbp.read_begin: 0
  ltdbp.reader_activate: 108
  ltdbp.reader_finish: {base: 29, lower: 103}
  ltdbp.write_begin: 22
  ltdbp.writer_activate: {base: 37, lower_priority_readers: 92}

  nbw.read_begin: 29
  nbw.read_end: 127
  nbw.write_begin: 0
  nbw.write_end: 74

  osek.activate_task: 0
  osek.idle: 20
  osek.interrupt: 289
  osek.interrupt_return: {base: 28, rank: 51}
  osek.post_task_hook: {base: 45, application: 91, terminated: 18}
  osek.save_context: 0
  osek.schedule: {base: 0, peers: 1}
  osek.switch: {base: 220, resumes: 204}
  osek.terminate_task: 152

  ports.admit: {base: 220, inputs: 46, outputs: 14}
  ports.done_flag: 0
  ports.finish: {base: 98, ports: 3}
  ports.held: {base: 263, inputs: 42}

  priority_calling.lock: 342
  priority_calling.unlock: 284

  rate-transition.read_begin: {base: 74, bytes: 16}
  rate-transition.write_begin: 99
  rate-transition.write_end: {base: 0, bytes: 14, readers: 57}

  relteq.insert: 293
  relteq.remove: {base: 178, passed: 5}

  script.every: 575
  script.job: 82
  script.read: {base: 222, bytes: 18, paced_bytes: 12}
  script.round: 34
  script.step: 83
  script.write: {base: 194, bytes: 17, paced_bytes: 9}

  shared.read_begin: 0
  shared.write_begin: 0

  sirap.lock: 661
  sirap.unlock: 232

  srp.lock: 105
  srp.unlock: 208

  tccp.read_begin: 132
  tccp.reader_activate: 207
  tccp.write_begin: 107
  tccp.writer_activate: 214
