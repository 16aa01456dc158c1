hosted += files(
  'budgets.c',
  'ct.c',
  'ct_messages.c',
  'deadlock.c',
  'jobs.c',
  'judge.c',
  'locks.c',
  'oracle.c',
  'result.c',
)
