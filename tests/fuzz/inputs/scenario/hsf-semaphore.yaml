kernel: hsf
scheduler: edf
semaphores: [{name: s, initial: 1}]
tasks: [{name: p, period: 5ms, body: [wait: s, work: 1ms, signal: s]}]
