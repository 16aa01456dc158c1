hosted += files(
  'choices.c',
  'violation.c',
)
