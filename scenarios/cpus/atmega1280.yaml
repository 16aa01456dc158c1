# Written by tools/measure_avr.py; docs/avr.md has the method and the errors.
name: atmega1280
description: Microchip ATmega1280, an 8-bit AVR, at 16 MHz.
source: Measured under simavr, on firmware built by avr-gcc 5.4.0.
clock: 16000000Hz
word: 1
costs:
  alarms.capture: 324
  alarms.expire: 51
  alarms.instant: 404
  alarms.sift: {base: 335, comparisons: 39, moves: 69}
  alarms.timer: {base: 471, one_shot: 53}

  cartos.activate_task: 65
  cartos.dequeue: {base: 143, bytes: 29}
  cartos.enqueue: {base: 49, bytes: 32}
  cartos.find_token: {base: 221, passed: 41}
  cartos.give: 99
  cartos.interrupt: 365
  cartos.list: 76
  cartos.number_bytes: {base: 119, bytes: 20}
  cartos.release: 31
  cartos.resume_task: 142
  cartos.schedule: {base: 212, searched: 22}
  cartos.serve: 242
  cartos.switch: {base: 38, resumes: 96}
  cartos.take: 179
  cartos.terminate_early: 304
  cartos.terminate_task: 87
  cartos.time_token: 91
  cartos.unlist: {base: 68, moved: 71}
  cartos.wait_task: 111
  cartos.wake: 30

  chen-sr.read_begin: 246
  chen-sr.reader_activate: 268
  chen-sr.write_begin: 223
  chen-sr.writer_activate: {base: 316, buffers: 24, history: 63, jobs: 214}

  chen.read_begin: 162
  chen.write_begin: {base: 29, readers: 52}
  chen.write_end: {base: 129, buffers: 38}

  ct.alt: {base: 328, conditions: 12}
  ct.atomic: 289
  ct.block: 35
  ct.check_guard: 76
  ct.compare: 132
  ct.compose: {base: 56, bytes: 20}
  ct.consider_guard: {base: 44, channel: 207, ready: 178}
  ct.copy: {base: 287, buffered: 103, bytes: 16}
  ct.dequeue: {base: 73, passed: 143}
  ct.end: 172
  ct.enqueue: {base: 57, passed: 29}
  ct.fork: {base: 23, children: 148}
  ct.guard: 187
  ct.idle: 6
  ct.interrupt: {base: 484, sleepers: 274}
  ct.open_queue: 171
  ct.pick: {base: 59, depth: 14}
  ct.receive: 136
  ct.send: 183
  ct.set_alarm: 341
  ct.spawn: 243
  ct.switch: {base: 92, resumes: 362}
  ct.sync: 20
  ct.wait_list: 15
  ct.wake: 10

  ctdbp.read_begin: 54
  ctdbp.reader_activate: 104
  ctdbp.reader_finish: {base: 210, lower: 144}
  ctdbp.reader_terminated: {base: 194, higher: 11, lower: 88}
  ctdbp.write_begin: 68
  ctdbp.writer_activate: 239

  dbp.read_begin: 41
  dbp.reader_activate: 203
  dbp.reader_finish: 352
  dbp.write_begin: 193
  dbp.writer_activate: {base: 239, buffers: 72, jobs: 39}

  dispatcher.task: 122
  dispatcher.tick: 3

  double-buffer.read_begin: 57
  double-buffer.reader_activate: 96
  double-buffer.write_begin: 51
  double-buffer.writer_activate: 104

  fmlp.inner: 59
  fmlp.long_lock: 292
  fmlp.long_unlock: 544
  fmlp.short_lock: 175
  fmlp.short_unlock: 383

  handover.grant: 523
  handover.release: 1194

  hsf.arm: {base: 325, one_shot: 228, queues: 89}
  hsf.deplete: 28
  hsf.expire: 132
  hsf.idle: 6
  hsf.instant: 315
  hsf.interrupt: 357
  hsf.ready: {base: 186, by_deadline: 68, compared: 86}
  hsf.replenish: {base: 77, active: 117, asks: 265}
  hsf.schedule: {base: 108, accounts: 210, advances: 189, pass: 116}
  hsf.signal: 147
  hsf.switch_server: {base: 116, enters: 243, leaves: 69}
  hsf.switch_task: {base: 77, resumes: 222}
  hsf.terminate_task: 178
  hsf.wait: 90

  hsrp.lock: 411
  hsrp.overrun_begin: 318
  hsrp.overrun_end: 317
  hsrp.payback: 107
  hsrp.unlock: 323

  levels.add: {base: 39, bit: 7}
  levels.remove: {base: 88, bit: 5, search: 127}

  ltdbp.read_begin: 51
  ltdbp.reader_activate: 54
  ltdbp.reader_finish: {base: 112, higher: 18, lower: 47}
  ltdbp.write_begin: 56
  ltdbp.writer_activate: {base: 168, lower_priority_readers: 51}

  nbw.read_begin: 72
  nbw.read_end: 137
  nbw.write_begin: 20
  nbw.write_end: 81

  osek.activate_task: {base: 47, rank: 5}
  osek.idle: 6
  osek.interrupt: 454
  osek.interrupt_return: {base: 10, rank: 5}
  osek.post_task_hook: {base: 47, terminated: 100}
  osek.save_context: 55
  osek.schedule: {base: 1, peers: 3}
  osek.switch: {base: 235, resumes: 258}
  osek.terminate_task: 159

  ports.admit: {base: 194, inputs: 91, outputs: 39}
  ports.done_flag: 18
  ports.finish: {base: 42, ports: 15}
  ports.held: {base: 271, inputs: 60}

  priority-calling.lock: 362
  priority-calling.unlock: 411

  rate-transition.read_begin: {base: 168, bytes: 21}
  rate-transition.write_begin: 68
  rate-transition.write_end: {base: 25, bytes: 19, readers: 66}

  relteq.insert: {base: 297, passed: 23}
  relteq.remove: {base: 268, passed: 5}

  script.every: 581
  script.job: 208
  script.read: {base: 187, bytes: 17, paced_bytes: 30}
  script.round: 61
  script.step: 59
  script.write: {base: 159, bytes: 15, paced_bytes: 30}

  shared.read_begin: 56
  shared.write_begin: 37

  sirap.lock: 457
  sirap.retest: 495
  sirap.unlock: 448

  srp.lock: 152
  srp.unlock: 255

  tccp.read_begin: 197
  tccp.reader_activate: 173
  tccp.write_begin: 166
  tccp.writer_activate: 194
