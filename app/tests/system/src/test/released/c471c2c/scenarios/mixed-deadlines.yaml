version: 1
name: Flows with deadlines beside flows without
description: >-
  Half the flows have a deadline, drawn as in the PDQ paper. The rest are judged by their expansion ratios.
topology: tree:3x3
workload: pareto:2:150KB
load: 0.8
count: 3000
deadline: exponential:20ms:3ms
deadline-share: 0.5
scheme: [merp, pdq, peq, mcp]
header-bytes: 40
seed: 1-5
