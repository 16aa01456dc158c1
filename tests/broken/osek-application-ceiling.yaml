# GetResource leaves the task's priority alone, so `sense` finds `water` taken by `decide`.
#- if (taken->ceiling > *level)
#+ if (false)
#= kernel-error
oil: ../../scenarios/osek/wiper.oil
application: [../../scenarios/osek/wiper.c]
duration: 30ms
tasks:
  - {name: decide, bcet: 1ms, wcet: 6ms}
