freestanding += files(
  'admission.c',
  'block.c',
  'handover.c',
  'inbox.c',
  'lock_steps.c',
  'releases.c',
  'routine.c',
  'timers.c',
)
