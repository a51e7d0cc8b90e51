version: 1
name: Long flows on the paper's tree
description: >-
  Section 6.1.1 of the paper at its highest load. The paper gives no Pareto shape.
topology: tree:3x3
workload: pareto:2:1500KB
load: 0.8
count: 2000
scheme: [merp, merp-paper, pfabric, newreno]
header-bytes: 40
seed: 1-5
