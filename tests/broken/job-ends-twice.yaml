# A kernel that ends a job which it has not started.
#- TW_EMIT(FINISH, task->id, TW_NOBODY, 0);
#+ TW_EMIT(FINISH, task->id, TW_NOBODY, 0); TW_EMIT(FINISH, task->id, TW_NOBODY, 0);
#= kernel-error
tasks:
  - {name: a, period: 1ms, wcet: 1us}
