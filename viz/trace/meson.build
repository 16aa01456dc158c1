hosted += files(
  'activity.c',
  'file.c',
  'flow.c',
  'search.c',
  'system.c',
  'violations.c',
)
