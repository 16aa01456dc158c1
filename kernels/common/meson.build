freestanding += files(
  'admission.c',
  'block.c',
  'handover.c',
  'lock_steps.c',
  'releases.c',
  'routine.c',
  'timers.c',
)
