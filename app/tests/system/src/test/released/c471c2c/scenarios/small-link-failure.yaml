version: 1
name: A link fails under traffic
description: >-
  Few enough flows for the testbed. One of a leaf's two uplinks goes down while flows are crossing it.
topology: leafspine:2,2,2
fail: l1-s1@20ms
workload: pareto:2:150KB
load: 0.4
count: 100
