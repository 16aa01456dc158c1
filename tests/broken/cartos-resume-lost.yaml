# ResumeTask leaves its task waiting.
#- tw_cartos_wake(os, id);
#= deadlock
kernel: cartos
tasks:
  - {name: a, body: [resume_task: b]}
  - {name: b, body: [wait_task]}
