version: 1
name: Near overload
description: >-
  The paper's tree and its short flows, with the busiest links all but full.
topology: tree:3x3
workload: pareto:2:150KB
load: 0.95
count: 4000
scheme: [merp, pfabric, dctcp, vdg]
