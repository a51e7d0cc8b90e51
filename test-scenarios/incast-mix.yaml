version: 1
name: Incasts among other traffic
description: >-
  8,000 flows at load 0.6 on 144 hosts of 100 Gbit/s, with six incasts of 100 senders.
topology: leafspine:9,16,16
rate: 100G
delay: 650ns
buffer: 333
flows: incast-mix.csv
scheme: [merp, pfabric, dctcp, vdg]
