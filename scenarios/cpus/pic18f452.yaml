name: pic18f452
description: Microchip PIC18F452, an 8-bit microcontroller, at 10 million cycles a second.
source: >-
  Section 7 of the paper on portable OSEK implementations of the Synchronous Reactive buffer
  protocols.
clock: 10MHz
word: 1
costs:
  dispatcher.tick: 130
  dispatcher.task: 254

  ltdbp.writer_activate: {base: 398, lower_priority_readers: 110}
  ltdbp.reader_activate: 177
  ltdbp.reader_finish: {lower: 123, higher: 91}
  ctdbp.writer_activate: 365
  ctdbp.reader_activate: 191
  ctdbp.reader_terminated: {lower: 233, higher: 96}
  ctdbp.reader_finish: {lower: 233, higher: 96} # the same code; the paper measures it in the hook only
  tccp.writer_activate: 265
  tccp.reader_activate: 133
