hosted += files(
  'describe.c',
  'excerpt.c',
  'schema.c',
  'slices.c',
  'spans.c',
  'store.c',
  'trace.c',
  'values.c',
)
