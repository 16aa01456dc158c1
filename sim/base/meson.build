hosted += files(
  'arena.c',
  'diagnostics.c',
  'location.c',
  'output.c',
  'pool.c',
  'process.c',
  'table.c',
  'text.c',
)
