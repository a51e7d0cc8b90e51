version: 1
name: Routing round a failed link
description: >-
  Section 6.2.2 of the paper: all traffic goes to the pod that has lost a link from an aggregation switch
  to an edge switch. Compare with --routing ecmp and --routing conga.
topology: fattree:4
fail: a1-e1@0s
workload: pareto:2:1500KB
sources: h5-h16
destinations: h1-h4
load: 0.4
count: 400
scheme: [merp, merp-paper]
header-bytes: 40
seed: 1-5
