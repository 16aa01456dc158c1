freestanding += files('locks.c', 'scheduler.c', 'sr.c')
