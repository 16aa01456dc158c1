# A kernel whose periods are one cycle short.
#- instant + period, id
#+ instant + period - 1, id
#= kernel-error
tasks:
  - {name: a, period: 1ms, wcet: 1us}
