version: 1
name: All to all
description: >-
  32 of 144 hosts of 100 Gbit/s send each other 256 KB.
topology: leafspine:9,16,16
rate: 100G
delay: 650ns
buffer: 333
flows: all-to-all.csv
scheme: [merp, pfabric, dctcp, vdg]
