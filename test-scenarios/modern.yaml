version: 1
name: MERP against Homa, dcPIM and Swift
description: >-
  dcPIM's own fabric of 144 hosts, with the IMC10, web-search and Hadoop sizes, a ring all-reduce and
  an all-to-all. docs/modern-baselines.md says where the three files of sizes come from.
topology: leafspine:9,4,16
rate: 100G
uplink-rate: 400G
delay: 650ns
buffer: 333
header-bytes: 40
workload:
  - ../../shared/workloads/yaps-imc10.txt
  - ../../shared/workloads/pfabric-ns2-websearch.tcl
  - ../../shared/workloads/homa-w4-hadoop.txt
  - all-reduce:64MB
  - all-to-all:256KB
load: [0.6, 0.8]
duration: 20ms
warm-up: 0.2
scheme: [merp, homa, dcpim, swift]
