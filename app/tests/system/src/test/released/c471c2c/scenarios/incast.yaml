version: 1
name: Incast
description: >-
  Section 6.3.2 of the paper: 30 flows of 20 packets, from eight hosts, interrupt a long flow at 10 ms.
topology: star:9
flows: incast.csv
