hosted += files('improve.c', 'optimize.c', 'options.c', 'prove.c', 'rewrite.c', 'trial.c')
