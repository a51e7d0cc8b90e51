version: 1
name: Query aggregation, after the PDQ paper
description: >-
  Workers answer one host at the same moment, and each answer has its own deadline.
topology: tree:4x3
workload: uniform:2KB:198KB
arrivals: together
destinations: h1
count: 20
deadline: exponential:20ms:3ms
delay: 25us
buffer: 2700
scheme: [pdq, optimal, d3, rcp, newreno]
seed: 1-20
