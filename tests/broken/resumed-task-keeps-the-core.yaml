# `stubborn` comes back from its wait for G above `low`, which holds L. If it stays, it takes L too.
#- if (gives_way || task->preemptible)
#+ if (task->preemptible)
#= exclusion
cores: 2
unit: ms
resources: [{name: G, protocol: mpcp}, {name: L}]
tasks:
  - {name: far, core: 1, period: 100, priority: 3, body: [lock: G, work: 5, unlock: G]}
  - name: stubborn
    period: 100
    priority: 2
    preemptible: false
    body: [work: 1, lock: G, work: 1, unlock: G, lock: L, work: 1, unlock: L]
  - {name: low, period: 100, priority: 1, body: [lock: L, work: 10, unlock: L]}
