# Written by tools/measure_avr.py; docs/avr.md has the method and the errors.
name: atmega1280
description: Microchip ATmega1280, an 8-bit AVR, at 16 MHz.
source: Measured under simavr, on firmware built by avr-gcc 5.4.0.
clock: 16000000Hz
word: 1
costs:
  alarms.capture: 367
  alarms.expire: 115
  alarms.instant: 378
  alarms.sift: {base: 283, comparisons: 56, moves: 51}
  alarms.timer: {base: 438, one_shot: 48}

  chen-sr.read_begin: 192
  chen-sr.reader_activate: 272
  chen-sr.write_begin: 272
  chen-sr.writer_activate: {base: 316, history: 96, jobs: 214}

  chen.read_begin: 159
  chen.write_begin: {base: 29, buffers: 20, readers: 14}
  chen.write_end: {base: 58, buffers: 38, readers: 22}

  ct.alt: {base: 349, conditions: 181}
  ct.atomic: 282
  ct.block: 35
  ct.check_guard: 76
  ct.compare: {base: 169, climbed: 10}
  ct.compose: {base: 56, bytes: 29}
  ct.consider_guard: {base: 144, channel: 168, ready: 93}
  ct.copy: {base: 362, buffered: 34, bytes: 14}
  ct.dequeue: {base: 67, passed: 118}
  ct.end: 174
  ct.enqueue: {base: 38, passed: 16}
  ct.fork: {base: 169, children: 168}
  ct.guard: 133
  ct.idle: 6
  ct.interrupt: {base: 552, sleepers: 335}
  ct.open_queue: {base: 129, searched: 15}
  ct.pick: {base: 56, depth: 16}
  ct.receive: 71
  ct.send: 109
  ct.set_alarm: 356
  ct.spawn: 161
  ct.switch: {base: 160, resumes: 304}
  ct.sync: 20
  ct.wait_list: 15
  ct.wake: 10

  ctdbp.read_begin: 54
  ctdbp.reader_activate: 87
  ctdbp.reader_finish: {base: 223, lower: 127}
  ctdbp.reader_terminated: {base: 195, higher: 13, lower: 87}
  ctdbp.write_begin: 36
  ctdbp.writer_activate: 239

  dbp.read_begin: 41
  dbp.reader_activate: 198
  dbp.reader_finish: 342
  dbp.write_begin: 170
  dbp.writer_activate: {base: 207, buffers: 68, jobs: 51}

  dispatcher.task: 126
  dispatcher.tick: 47

  double-buffer.read_begin: 69
  double-buffer.reader_activate: 96
  double-buffer.write_begin: 45
  double-buffer.writer_activate: 44

  fmlp.inner: 77
  fmlp.long_lock: 276
  fmlp.long_unlock: 550
  fmlp.short_lock: 183
  fmlp.short_unlock: 391

  handover.grant: 550
  handover.release: 1183

  hsf.arm: {base: 306, one_shot: 226, queues: 99}
  hsf.deplete: 28
  hsf.expire: 127
  hsf.idle: 6
  hsf.instant: 285
  hsf.interrupt: 366
  hsf.ready: {base: 174, by_deadline: 82, passed: 108}
  hsf.replenish: {base: 77, active: 128, asks: 284}
  hsf.schedule: {base: 103, accounts: 193, advances: 181, pass: 141}
  hsf.signal: 168
  hsf.switch_server: {base: 116, enters: 252, leaves: 58}
  hsf.switch_task: {base: 104, resumes: 188, saves: 12}
  hsf.terminate: 176
  hsf.wait: 117

  hsrp.lock: 420
  hsrp.overrun_begin: 290
  hsrp.overrun_end: 289
  hsrp.payback: 107
  hsrp.unlock: 333

  levels.add: {base: 21, bit: 3}
  levels.remove: {base: 105, bit: 5, search: 119}

  ltdbp.read_begin: 54
  ltdbp.reader_activate: 54
  ltdbp.reader_finish: {base: 103, higher: 14, lower: 41}
  ltdbp.write_begin: 31
  ltdbp.writer_activate: {base: 121, lower_priority_readers: 64}

  nbw.read_begin: 66
  nbw.read_end: 142
  nbw.write_begin: 20
  nbw.write_end: 61

  osek.activate_task: 47
  osek.idle: 6
  osek.interrupt: 452
  osek.interrupt_return: {base: 37, rank: 6}
  osek.post_task_hook: {base: 47, terminated: 98}
  osek.save_context: 55
  osek.schedule: {base: 1, peers: 3}
  osek.switch: {base: 248, resumes: 237, saves: 17}
  osek.terminate_task: 162

  ports.admit: {base: 253, inputs: 91, outputs: 50}
  ports.done_flag: 21
  ports.finish: {base: 32, ports: 26}
  ports.held: {base: 345, inputs: 44}

  priority_calling.lock: 371
  priority_calling.unlock: 443

  rate-transition.read_begin: {base: 147, bytes: 21}
  rate-transition.write_begin: 68
  rate-transition.write_end: {base: 25, bytes: 18, readers: 60}

  relteq.insert: {base: 301, passed: 19}
  relteq.remove: {base: 273, passed: 8}

  script.every: 585
  script.job: 178
  script.read: {base: 192, bytes: 17, paced_bytes: 11}
  script.round: 68
  script.step: 48
  script.write: {base: 172, bytes: 16, paced_bytes: 12}

  shared.read_begin: 56
  shared.write_begin: 9

  sirap.lock: 464
  sirap.retest: 537
  sirap.unlock: 462

  srp.lock: 153
  srp.unlock: 264

  tccp.read_begin: 195
  tccp.reader_activate: 172
  tccp.write_begin: 136
  tccp.writer_activate: 189
