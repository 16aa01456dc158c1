hosted += files(
  'catalog.c',
  'guards.c',
  'inboxes.c',
  'levels.c',
  'locks.c',
  'prompt.c',
  'servers.c',
  'shape.c',
  'user_plugin.c',
)
