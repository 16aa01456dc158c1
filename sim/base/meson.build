hosted += files(
  'arena.c',
  'diagnostics.c',
  'location.c',
  'output.c',
  'process.c',
  'table.c',
  'text.c',
)
