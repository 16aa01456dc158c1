hosted += files(
  'blocking.c',
  'bounds.c',
  'busy.c',
  'fixed_priority.c',
  'osek.c',
  'workload.c',
)
