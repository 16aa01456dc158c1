# A load and a store in place of compare-and-swap: cores that interleave draw the same ticket.
#- while (!tw_port_compare_and_swap(next, ticket, (tw_word)(ticket + 1))) ticket = tw_port_load(next);
#+ tw_port_store(next, (tw_word)(ticket + 1));
#= exclusion
cores: 2
unit: ms
resources: [{name: R, protocol: msrp}]
tasks:
  - {name: left, core: 0, period: 10, body: [work: 1, lock: R, work: 1, unlock: R]}
  - {name: right, core: 1, period: 10, body: [work: 1, lock: R, work: 1, unlock: R]}
