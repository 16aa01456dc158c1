# A buffer of three written as a process, with conditions on an input and an output guard; a watchdog
# with a timeout guard; and a barrier at which producer and consumer meet after each burst.
kernel: ct
construct: {pripar: [watchdog, buffer, producer, consumer]}
channels: [in, out, {name: alive, overwrite: true}]
barriers: [burst-done]
duration: 45ms
tasks:
  - name: producer
    body:
      - {repeat: 2, do: [pace: 10ms, {repeat: 5, do: [work: 200us, send: in]}, sync: burst-done]}
  - name: buffer
    daemon: true
    counters: [held]
    body:
      - forever:
          alt:
            - {receive: in, when: held < 3, do: [increment: held]}
            - {send: out, when: held > 0, do: [decrement: held]}
  - name: consumer
    body:
      - repeat: 2
        do: [{repeat: 5, do: [receive: out, work: [500us, 1ms], send: alive]}, sync: burst-done]
  - name: watchdog
    body:
      - forever:
          alt: [receive: alive, {timeout: 12ms, do: [work: 500us]}]
