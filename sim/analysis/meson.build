hosted += files(
  'blocking.c',
  'bounds.c',
  'busy.c',
  'fixed_priority.c',
  'links.c',
  'memory.c',
  'osek.c',
  'planner.c',
  'warnings.c',
  'workload.c',
)
