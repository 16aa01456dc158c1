hosted += files(
  'arena.c',
  'decimal.c',
  'diagnostics.c',
  'index.c',
  'location.c',
  'output.c',
  'pool.c',
  'process.c',
  'table.c',
  'text.c',
  'text_file.c',
  'time_text.c',
)
