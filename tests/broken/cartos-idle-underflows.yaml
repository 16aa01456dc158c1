# Algorithm 2 as printed: from the idle task, the search goes through ids that no task has. Here
# those count as not ready, so that the fault does not depend on what lies in memory.
#- return id > 1 ?
#+ return id != 1 ?
#- found = tcbs[id].state
#+ found = id <= tasks && tcbs[id].state
#= deadline
kernel: cartos
tasks:
  - {name: a, period: 5ms, wcet: 1ms}
