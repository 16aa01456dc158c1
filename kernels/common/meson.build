freestanding += files(
  'admission.c',
  'handover.c',
  'lock_steps.c',
  'releases.c',
  'routine.c',
  'timers.c',
)
