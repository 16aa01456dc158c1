freestanding += files(
  'fmlp.c',
  'mpcp.c',
  'msrp.c',
  'semaphore.c',
  'srp.c',
  'ticket.c',
)
