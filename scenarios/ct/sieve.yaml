# A C program on the CT kernel: the sieve of Eratosthenes as a pipeline under a PAR, and a collector
# that selects between the primes and a timeout. It prints the first six primes.
kernel: ct
sources: [sieve.c]
construct: {pripar: [collect, sift]}
channels: [stage0, stage1, stage2, stage3, stage4, stage5, {name: primes, ends: any-to-one}]
duration: 5ms
tasks:
  - {name: sift, function: sift}
  - {name: collect, function: collect}
