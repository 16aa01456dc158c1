hosted += files(
  'explore.c',
  'operation.c',
  'probes.c',
  'schedule.c',
  'set.c',
  'stepper.c',
  'story.c',
  'verify.c',
  'world.c',
)
