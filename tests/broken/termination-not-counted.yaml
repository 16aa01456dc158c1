# A kernel that never gives an activation back.
#- routine->state->terminated++;
#+ ;
#= lost-activation
tasks:
  - {name: a, period: 1ms, wcet: 1us}
