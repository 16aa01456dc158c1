# A token is called ready without regard to those before it.
#- left -= waiter->amount;
#- if (waiter->owner == token)
#+ if (waiter->owner == token)
#= kernel-error
kernel: cartos
semaphores: [{name: s, initial: 1}]
tasks:
  - name: a
    body: [{start_wait: s, token: first}, {start_wait: s, token: second}, continue: second]
