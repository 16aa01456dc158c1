hosted += files('code.c', 'guard.c', 'output.c')
