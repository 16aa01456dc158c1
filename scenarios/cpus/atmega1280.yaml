# Written by tools/measure_avr.py; docs/avr.md has the method and the errors.
name: atmega1280
description: Microchip ATmega1280, an 8-bit AVR, at 16 MHz.
source: Measured under simavr, on firmware built by avr-gcc 5.4.0.
clock: 16000000Hz
word: 1
costs:
  alarms.capture: 778
  alarms.expire: 642
  alarms.timer: 513

  chen-sr.read_begin: 154
  chen-sr.reader_activate: 219
  chen-sr.write_begin: 294
  chen-sr.writer_activate: {base: 371, history: 256}

  chen.read_begin: 61
  chen.write_begin: {base: 0, readers: 17}
  chen.write_end: {base: 0, readers: 88}

  ct.atomic: 148
  ct.compare: 0
  ct.copy: {base: 0, bytes: 68}
  ct.dequeue: 66
  ct.end: 129
  ct.enqueue: 208
  ct.fork: 0
  ct.guard: 387
  ct.interrupt: 531
  ct.open_queue: 80
  ct.pick: 131
  ct.receive: 121
  ct.send: 478
  ct.set_alarm: 309
  ct.switch: 271
  ct.sync: 0
  ct.wait_list: 0

  ctdbp.read_begin: 0
  ctdbp.reader_activate: 195
  ctdbp.reader_finish: {base: 0, lower: 309}
  ctdbp.reader_terminated: {base: 159, lower: 169}
  ctdbp.write_begin: 54
  ctdbp.writer_activate: 31

  dbp.read_begin: 0
  dbp.reader_activate: 432
  dbp.reader_finish: 246
  dbp.write_begin: 0
  dbp.writer_activate: {base: 0, jobs: 306}

  dispatcher.task: 0
  dispatcher.tick: 304

  double-buffer.read_begin: 0
  double-buffer.reader_activate: 0
  double-buffer.write_begin: 61
  double-buffer.writer_activate: 0

  fmlp.long_lock: 34
  fmlp.long_unlock: 157
  fmlp.short_lock: 10
  fmlp.short_unlock: 122

  handover.grant: 698
  handover.release: 2073

  hsf.deplete: 212
  hsf.interrupt: 53
  hsf.ready: 294
  hsf.replenish: 157
  hsf.schedule: 485
  hsf.signal: 183
  hsf.switch_server: 622
  hsf.switch_task: 4
  hsf.terminate: 709
  hsf.wait: 455

  hsrp.lock: 0
  hsrp.overrun_begin: 731
  hsrp.overrun_end: 925
  hsrp.payback: 355
  hsrp.unlock: 0

  ltdbp.read_begin: 0
  ltdbp.reader_activate: 54
  ltdbp.reader_finish: 0
  ltdbp.write_begin: 0
  ltdbp.writer_activate: {base: 0, lower_priority_readers: 107}

  nbw.read_begin: 48
  nbw.read_end: 209
  nbw.write_begin: 0
  nbw.write_end: 0

  osek.activate_task: 472
  osek.interrupt: 313
  osek.interrupt_return: {base: 141, rank: 54}
  osek.post_task_hook: {base: 59, application: 154}
  osek.save_context: 514
  osek.schedule: 60
  osek.terminate_task: 159

  ports.admit: {base: 232, inputs: 102, outputs: 59}
  ports.done_flag: 409
  ports.finish: {base: 188, ports: 217}

  priority_calling.lock: 0
  priority_calling.unlock: 0

  rate-transition.read_begin: {base: 78, bytes: 14}
  rate-transition.write_begin: 1
  rate-transition.write_end: {base: 0, bytes: 7, readers: 141}

  relteq.insert: 182
  relteq.remove: 286

  script.job: 216
  script.read: {base: 0, bytes: 14, paced_bytes: 13}
  script.round: 77
  script.step: 245
  script.write: {base: 0, bytes: 18, paced_bytes: 14}

  shared.read_begin: 0
  shared.write_begin: 0

  sirap.lock: 244
  sirap.retest: 54
  sirap.unlock: 0

  srp.lock: 0
  srp.unlock: 0

  tccp.read_begin: 240
  tccp.reader_activate: 194
  tccp.write_begin: 121
  tccp.writer_activate: 47
