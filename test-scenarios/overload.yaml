version: 1
name: Overload
description: >-
  The paper's tree and its short flows, offered a fifth more than the busiest links can carry.
topology: tree:3x3
workload: pareto:2:150KB
load: 1.2
count: 3000
scheme: [merp, pfabric, dctcp, vdg]
