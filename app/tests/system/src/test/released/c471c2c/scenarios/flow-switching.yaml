version: 1
name: Flow switching
description: >-
  Section 6.3.1 of the paper: three flows of 2,000 packets start together towards one host.
  With --header-bytes 40 the link needs 72 ms for them at 1 Gbit/s.
topology: star:4
flows: flow-switching.csv
