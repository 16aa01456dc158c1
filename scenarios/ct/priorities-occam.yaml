# Two components of three priorities each, under occam's comparison. The PAR makes all of A, B and C
# equal to all of D, E and F. So D, released while B runs, preempts nobody, and even waits for C:
# the tasks finish in the order A B C D E F. The empty atomic section is where one can be preempted.
kernel: ct
comparison: occam
construct:
  par:
    - pripar: [A, B, C]
    - pripar: [D, E, F]
duration: 16ms
tasks:
  - {name: A, body: &two-parts [work: 1ms, atomic, work: 1ms]}
  - {name: B, body: *two-parts}
  - {name: C, body: *two-parts}
  - {name: D, offset: 2.5ms, body: *two-parts}
  - {name: E, offset: 2.5ms, body: *two-parts}
  - {name: F, offset: 2.5ms, body: *two-parts}
