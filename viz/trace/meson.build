hosted += files('file.c', 'system.c')
