name: pic18f452
description: Microchip PIC18F452, an 8-bit microcontroller, at 10 million cycles a second.
source: >-
  Section 7 of Wang, Di Natale and Sangiovanni-Vincentelli, "An OSEK/VDX Implementation of
  Synchronous Reactive Semantics Preserving Communication Protocols".
clock: 10MHz
word: 1
costs:
  dispatcher.tick: 130
  dispatcher.task: 254

  # The paper's formulas, with two return addresses on the hardware stack. Its 727 cycles for a call
  # of the scheduler are split, since a task that terminates saves no context.
  osek.activate_task: {base: 809, rank: 25, hook: 66}
  osek.terminate_task: 115
  osek.interrupt: 332
  osek.interrupt_return: {base: 338, rank: 22}
  osek.save_context: 332
  osek.schedule: {base: 395, peers: 36, from_rank: 6, to_rank: 32}
  osek.post_task_hook: {base: 66, application: 34, terminated: 38}
  ports.finish: 36
  ports.done_flag: 48

  ltdbp.writer_activate: {base: 398, lower_priority_readers: 110}
  ltdbp.reader_activate: 177
  ltdbp.reader_finish: {lower: 123, higher: 91}
  ctdbp.writer_activate: 365
  ctdbp.reader_activate: 191
  ctdbp.reader_terminated: {lower: 233, higher: 96}
  ctdbp.reader_finish: {lower: 233, higher: 96} # the same code; the paper measures it in the hook only
  tccp.writer_activate: 265
  tccp.reader_activate: 133
