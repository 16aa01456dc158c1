# Pseudo-code 5 of the HSF paper as printed: the unlock leaves the overrun flag set. S2 overruns by
# 10 ms but pays back all 15, and t4 no longer finishes in the budget that it gets at 60 ms.
#- end_overrun(server, scheduler->servers->budget_left(kernel));
#= deadline
kernel: hsf
unit: ms
duration: 120
servers:
  - {name: S1, period: 50, budget: 20, overrun: 15, priority: 2, protocol: hsrp-payback}
  - {name: S2, period: 60, budget: 20, overrun: 15, priority: 1, protocol: hsrp-payback}
resources: [{name: R1}]
tasks:
  - {name: t2, server: S1, period: 150, body: [work: 5, lock: R1, work: 15, unlock: R1, work: 5]}
  - {name: t4, server: S2, period: 200, deadline: 100, body: [work: 15, lock: R1, work: 15, unlock: R1, work: 8]}
