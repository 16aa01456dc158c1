name: ideal
description: A CPU on which kernels and protocols cost nothing, and a cycle is a nanosecond.
source: By definition.
clock: 1GHz
word: 4
