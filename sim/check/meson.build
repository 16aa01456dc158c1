hosted += files('budgets.c', 'jobs.c', 'judge.c', 'locks.c', 'oracle.c', 'result.c')
