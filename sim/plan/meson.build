hosted += files(
  'levels.c',
  'locks.c',
)
