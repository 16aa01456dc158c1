hosted += files(
  'catalog.c',
  'guards.c',
  'levels.c',
  'locks.c',
  'shape.c',
  'user_plugin.c',
)
