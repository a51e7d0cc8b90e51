version: 1
name: Large incast
description: >-
  1,000 flows of 300 KB start together towards one host.
topology: tree:3x3
workload: uniform:300KB:300KB
arrivals: together
destinations: h1
count: 1000
scheme: [merp, pfabric, dctcp, vdg]
