version: 1
name: One step of a ring
description: >-
  Each of 144 hosts of 100 Gbit/s sends 4 MB to the next rack. It takes about 330 us if no two flows
  share a link.
topology: leafspine:9,16,16
rate: 100G
delay: 650ns
buffer: 333
flows: ring-step.csv
scheme: [merp, pfabric, dctcp, vdg]
