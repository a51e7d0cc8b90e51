version: 1
name: Deadlines on the MCP paper's fat-tree
description: >-
  Section 5 of the MCP paper at its highest load. Its core links have 40G, and here all have 10G. It gives no
  deadlines, delay or buffer; with these, DCTCP misses about the published share of short flows' deadlines.
topology: fattree:8
rate: 10G
buffer: 250
workload: mcp-sizes.txt
deadline: alone:3:10
load: 0.8
count: 2000
scheme: [mcp, d2tcp, dctcp]
header-bytes: 40
seed: 1-3
