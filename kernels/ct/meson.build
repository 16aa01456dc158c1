freestanding += files(
  'alternative.c',
  'barrier.c',
  'channels.c',
  'constructs.c',
  'dispatcher.c',
  'queues.c',
  'script.c',
  'sleep.c',
)
