# priorities-occam.yaml under the component-friendly comparison: A = D > B = E > C = F. D, released
# while B runs, preempts it as it leaves its atomic section: the tasks finish in the order
# A D B E C F.
kernel: ct
comparison: component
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
