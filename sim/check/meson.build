hosted += files('jobs.c', 'judge.c', 'locks.c', 'oracle.c', 'result.c')
