hosted += files(
  'avr/limits.c',
  'avr/program.c',
  'avr/project.c',
  'folder.c',
  'folder_write.c',
  'layout.c',
  'layouts/common.c',
  'layouts/ct.c',
  'layouts/hsf.c',
  'layouts/osek.c',
  'tables.c',
  'targets.c',
)
