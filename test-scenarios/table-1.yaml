version: 1
name: The paper's Table 1
description: >-
  Three flows into one host. VDG gives A, B and C 0.3, 0.7 and 0.7 s, and SRPT 0.3, 0.3 and 1.0 s.
topology: star:4
flows: table-1.csv
scheme: [merp, vdg, srpt]
header-bytes: 40
