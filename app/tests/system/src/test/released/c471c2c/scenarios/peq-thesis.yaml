version: 1
name: The PEQ thesis's link, fully loaded
description: >-
  The thesis counts in slots of one packet, 12 us here, with no header, delay or loss. Flows take 2 to 198 slots, and
  their deadlines have a mean of 120, so nearly half of them cannot finish in time even alone.
topology: star:41
workload: uniform:2998:296802
destinations: h1
load: 1
count: 600
deadline: exponential:1440us
header-bytes: 1
delay: 0
buffer: 10000
scheme: [peq, pdq, d3-stateful, d3]
seed: 1-5
