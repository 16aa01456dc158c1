# One server, three clients that always have a request, and the three ways to choose among them.
# Each alternative selects six times:
#   prialt      a a a a a a   the first guard starves the others
#   fair        a b c a b c   each in turn
#   preference  b b b b b b   the most urgent client, wherever its guard stands
kernel: ct
construct: {pripar: [urgent, normal, lazy, server]}
channels: [a, b, c]
duration: 20ms
tasks:
  - {name: normal, body: [forever: [send: a]]}
  - {name: urgent, body: [forever: [send: b]]}
  - {name: lazy, body: [forever: [send: c]]}
  - name: server
    body:
      - forever:
          - repeat: 6
            do: [{alt: &clients [receive: a, receive: b, receive: c], mode: prialt}, work: 1ms]
          - repeat: 6
            do: [{alt: *clients, mode: fair}, work: 1ms]
          - repeat: 6
            do: [{alt: *clients, mode: preference}, work: 1ms]
