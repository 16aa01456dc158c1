hosted += files(
  'budgets.c',
  'chain_model.c',
  'chains.c',
  'ct.c',
  'ct_messages.c',
  'deadlock.c',
  'jobs.c',
  'judge.c',
  'locks.c',
  'messages.c',
  'oracle.c',
  'result.c',
)
