hosted += files(
  'builders/hsf.c',
  'builders/osek.c',
  'builders/registry.c',
  'costs.c',
  'events.c',
  'payload.c',
  'releases.c',
  'routines.c',
  'steps.c',
  'system.c',
  'user_code.c',
  'workload.c',
)
