# A holder that stays at its own priority is preempted by another user of the resource.
#- claim->entry, claim->ceiling);
#+ claim->entry, 0);
#= exclusion
unit: ms
resources: [{name: R}]
tasks:
  - {name: urgent, period: 10, offset: 1, body: [lock: R, work: 1, unlock: R]}
  - {name: slow, period: 20, body: [lock: R, work: 3, unlock: R]}
