name: chip
description: A chip.
source: "Made up."
clock: 1.8432 MHz
word: 2
costs:
  tick: &tick 130
  copy: {base: *tick, bytes: 3, readers: 0}
