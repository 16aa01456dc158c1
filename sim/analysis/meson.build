hosted += files(
  'blocking.c',
  'bounds.c',
  'busy.c',
  'fixed_priority.c',
  'memory.c',
  'osek.c',
  'workload.c',
)
