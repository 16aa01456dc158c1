freestanding += files('queues.c', 'scheduler.c', 'script.c', 'semaphores.c', 'tasks.c')
