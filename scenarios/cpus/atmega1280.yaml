# Written by tools/measure_avr.py; docs/avr.md has the method and the errors.
name: atmega1280
description: Microchip ATmega1280, an 8-bit AVR, at 16 MHz.
source: Measured under simavr, on firmware built by avr-gcc 5.4.0.
clock: 16000000Hz
word: 1
costs:
  alarms.capture: 339
  alarms.expire: 51
  alarms.instant: 389
  alarms.sift: {base: 350, comparisons: 36, moves: 73}
  alarms.timer: {base: 524, one_shot: 51}

  cartos.activate_task: 60
  cartos.dequeue: {base: 141, bytes: 28}
  cartos.enqueue: {base: 61, bytes: 34}
  cartos.find_token: {base: 231, passed: 37}
  cartos.give: 96
  cartos.interrupt: 333
  cartos.list: 76
  cartos.number_bytes: {base: 142, bytes: 17}
  cartos.release: 31
  cartos.resume_task: 124
  cartos.schedule: {base: 198, searched: 21}
  cartos.serve: 240
  cartos.switch: {base: 38, resumes: 127}
  cartos.take: 149
  cartos.terminate_task: 87
  cartos.time_token: 99
  cartos.unlist: {base: 64, moved: 46}
  cartos.wait_task: 77
  cartos.wake: 30

  chen-sr.read_begin: 205
  chen-sr.reader_activate: 265
  chen-sr.write_begin: 206
  chen-sr.writer_activate: {base: 316, history: 103, jobs: 222}

  chen.read_begin: 150
  chen.write_begin: {base: 29, buffers: 20, readers: 14}
  chen.write_end: {base: 50, buffers: 38, readers: 22}

  ct.alt: 305
  ct.atomic: 285
  ct.block: 35
  ct.check_guard: 76
  ct.compare: 163
  ct.compose: {base: 56, bytes: 21}
  ct.consider_guard: {base: 44, channel: 210, ready: 153}
  ct.copy: {base: 316, buffered: 82, bytes: 17}
  ct.dequeue: {base: 69, passed: 141}
  ct.end: 172
  ct.enqueue: {base: 53, passed: 28}
  ct.fork: {base: 18, children: 133}
  ct.guard: 193
  ct.idle: 6
  ct.interrupt: {base: 436, sleepers: 271}
  ct.open_queue: 179
  ct.pick: {base: 58, depth: 13}
  ct.receive: 114
  ct.send: 149
  ct.set_alarm: 293
  ct.spawn: 254
  ct.switch: {base: 92, resumes: 373}
  ct.sync: 20
  ct.wait_list: 15
  ct.wake: 10

  ctdbp.read_begin: 39
  ctdbp.reader_activate: 99
  ctdbp.reader_finish: {base: 214, lower: 137}
  ctdbp.reader_terminated: {base: 195, higher: 12, lower: 88}
  ctdbp.write_begin: 29
  ctdbp.writer_activate: 236

  dbp.read_begin: 41
  dbp.reader_activate: 195
  dbp.reader_finish: 335
  dbp.write_begin: 146
  dbp.writer_activate: {base: 227, buffers: 75, jobs: 39}

  dispatcher.task: 130
  dispatcher.tick: 30

  double-buffer.read_begin: 31
  double-buffer.reader_activate: 96
  double-buffer.write_begin: 12
  double-buffer.writer_activate: 87

  fmlp.inner: 73
  fmlp.long_lock: 271
  fmlp.long_unlock: 547
  fmlp.short_lock: 171
  fmlp.short_unlock: 379

  handover.grant: 552
  handover.release: 1204

  hsf.arm: {base: 322, one_shot: 222, queues: 89}
  hsf.deplete: 28
  hsf.expire: 146
  hsf.idle: 8
  hsf.instant: 302
  hsf.interrupt: 356
  hsf.ready: {base: 174, by_deadline: 88, passed: 149}
  hsf.replenish: {base: 77, active: 117, asks: 261}
  hsf.schedule: {base: 90, accounts: 208, advances: 193, pass: 126}
  hsf.signal: 141
  hsf.switch_server: {base: 116, enters: 255, leaves: 67}
  hsf.switch_task: {base: 77, resumes: 236}
  hsf.terminate_task: 178
  hsf.wait: 55

  hsrp.lock: 420
  hsrp.overrun_begin: 331
  hsrp.overrun_end: 330
  hsrp.payback: 107
  hsrp.unlock: 330

  levels.add: {base: 45, bit: 6}
  levels.remove: {base: 105, bit: 5, search: 113}

  ltdbp.read_begin: 37
  ltdbp.reader_activate: 54
  ltdbp.reader_finish: {base: 104, higher: 19, lower: 38}
  ltdbp.write_begin: 17
  ltdbp.writer_activate: {base: 157, lower_priority_readers: 56}

  nbw.read_begin: 63
  nbw.read_end: 130
  nbw.write_begin: 20
  nbw.write_end: 45

  osek.activate_task: {base: 59, rank: 4}
  osek.idle: 6
  osek.interrupt: 404
  osek.interrupt_return: {base: 15, rank: 4}
  osek.post_task_hook: {base: 47, terminated: 100}
  osek.save_context: 55
  osek.schedule: {base: 1, peers: 3}
  osek.switch: {base: 178, resumes: 309}
  osek.terminate_task: 160

  ports.admit: {base: 176, inputs: 95, outputs: 45}
  ports.done_flag: 18
  ports.finish: {base: 32, ports: 25}
  ports.held: {base: 268, inputs: 50}

  priority-calling.lock: 356
  priority-calling.unlock: 437

  rate-transition.read_begin: {base: 138, bytes: 20}
  rate-transition.write_begin: 59
  rate-transition.write_end: {base: 25, bytes: 19, readers: 48}

  relteq.insert: {base: 295, passed: 23}
  relteq.remove: {base: 257, passed: 7}

  script.every: 580
  script.job: 261
  script.read: {base: 191, bytes: 17, paced_bytes: 11}
  script.round: 54
  script.step: 54
  script.write: {base: 178, bytes: 16, paced_bytes: 12}

  shared.read_begin: 42
  shared.write_begin: 3

  sirap.lock: 459
  sirap.retest: 555
  sirap.unlock: 450

  srp.lock: 139
  srp.unlock: 265

  tccp.read_begin: 180
  tccp.reader_activate: 176
  tccp.write_begin: 131
  tccp.writer_activate: 188
