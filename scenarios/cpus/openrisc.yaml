name: openrisc
description: The OpenRISC simulator of the HSF paper, with what HSRP and SIRAP add to plain SRP.
source: >-
  Section IX-C of van den Heuvel et al., "Extending a HSF-enabled Open-Source Real-Time Operating
  System with Resource Sharing". It counts instructions and gives no clock; one instruction a cycle
  and 100 MHz are assumed here. It does not measure the rest of the kernel.
clock: 100MHz
word: 4
costs:
  sirap.lock: 10 # one test of the budget
  sirap.retest: 10
  hsrp.overrun_begin: 383
  hsrp.overrun_end: 966
  hsrp.payback: 5
