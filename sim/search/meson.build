hosted += files(
  'explore.c',
  'hunt.c',
  'margins.c',
  'replay.c',
  'shrink.c',
  'steer.c',
  'trial.c',
  'variant.c',
)
