freestanding += files(
  'fmlp.c',
  'hsrp.c',
  'mpcp.c',
  'msrp.c',
  'priority_calling.c',
  'semaphore.c',
  'sirap.c',
  'srp.c',
  'ticket.c',
)
