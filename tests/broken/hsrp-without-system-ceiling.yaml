# Without a ceiling among the servers, a more urgent one preempts the holder and takes the resource.
#- tw_server_srp_enter(claim, scheduler, kernel);
#+ claim->between_servers->server->state->sections++;
#+ scheduler->servers->push_ceiling(kernel, claim->between_servers->entry, 0);
#= exclusion
kernel: hsf
unit: ms
duration: 40
servers:
  - {name: S, period: 10, budget: 4, overrun: 3, priority: 1, protocol: hsrp}
  - {name: other, period: 5, budget: 1, priority: 2}
resources: [{name: R}]
tasks:
  - {name: a, server: S, period: 40, body: [work: 3, lock: R, work: 2, unlock: R, work: 6]}
  - {name: b, server: other, period: 40, offset: 5, body: [lock: R, work: 0.5, unlock: R]}
