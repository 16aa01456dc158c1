unit_tests += {'pool': files('pool.c')}
