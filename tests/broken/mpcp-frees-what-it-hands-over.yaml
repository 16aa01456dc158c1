# The semaphore counts as free while its heir has it, so a task that comes then walks in.
#- state[HOLDER] = heir;
#+ state[HOLDER] = 0;
#= exclusion
cores: 3
unit: ms
resources: [{name: R, protocol: mpcp}]
tasks:
  - {name: holder, core: 0, period: 20, body: [lock: R, work: 2, unlock: R]}
  - {name: heir, core: 1, period: 20, body: [work: 1, lock: R, work: 2, unlock: R]}
  - {name: latecomer, core: 2, period: 20, body: [work: [3, 8], lock: R, work: 2, unlock: R]}
