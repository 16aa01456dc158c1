hosted += files('devices.c', 'names.c', 'program.c', 'run.c', 'tables.c')
