version: 1
name: Routing on a fat-tree
description: >-
  Section 6.2.1 of the paper. Compare with --routing ecmp and --routing conga.
topology: fattree:4
workload: pareto:2:1500KB
load: 0.6
count: 600
scheme: [merp, merp-paper]
header-bytes: 40
seed: 1-5
