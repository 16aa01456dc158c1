description: >
  The four states of a task. The worker is suspended until the manager activates it. The manager
  then waits until the worker resumes it, and ends its job early.
kernel: cartos
duration: 20ms
tasks:
  - name: manager
    period: 10ms
    body: [work: 500us, activate_task: worker, wait_task, work: 1ms, terminate_task, work: 2ms]
  - name: worker
    autostart: false
    deadline: 5ms
    body: [work: 2ms, resume_task: manager, work: 1200us]
