version: 1
name: Tiny messages
description: >-
  Every message fits in one packet, so what a scheme adds to it decides the load.
topology: tree:3x3
workload: uniform:100:1000
load: 0.8
count: 20000
scheme: [merp, pfabric, dctcp, vdg]
