# Without one lock for the group, two cores that nest in opposite orders spin for each other.
#- .nesting = TW_NESTS_IN_GROUPS, .inner = &inner_rules, .state_words = tw_ticket_words,
#+ .nesting = TW_NESTS_FREELY, .state_words = tw_ticket_words,
#= deadlock
cores: 2
unit: ms
resources: [{name: A, protocol: fmlp}, {name: B, protocol: fmlp}]
tasks:
  - {name: left, core: 0, period: 10, body: [lock: A, work: 1, lock: B, work: 1, unlock: B, unlock: A]}
  - {name: right, core: 1, period: 10, body: [lock: B, work: 1, lock: A, work: 1, unlock: A, unlock: B]}
