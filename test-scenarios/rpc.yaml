version: 1
name: Remote procedure calls
description: >-
  Mostly small messages on 144 hosts of 100 Gbit/s. The sizes here are a stand-in: merp reproduce
  replaces them with Homa's W3, as --workload Google_AllRPC.txt does.
topology: leafspine:9,16,16
rate: 100G
delay: 650ns
buffer: 333
workload: pareto:1.2:3KB
load: 0.8
count: 100000
scheme: [merp, pfabric, dctcp]
