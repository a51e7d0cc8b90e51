version: 1
name: A small tree
description: >-
  Few enough flows for the testbed. Give the simulator the testbed's --rate to compare the two on one trace.
topology: tree:3x3
workload: pareto:2:150KB
load: 0.6
count: 200
