version: 1
name: A
topology: leafspine:2,2,2
workload: pareto:2:150KB
load: 0.6
seed: 1-3
scheme: [merp, pfabric]
rate: 10G
delay: 1us
buffer: 50
fail: [l1-s1@1ms]
sources: h1-h3
destinations: h4
