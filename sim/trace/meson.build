hosted += files(
  'describe.c',
  'schema.c',
  'slices.c',
  'spans.c',
  'store.c',
  'trace.c',
)
