version: 1
name: The PEQ thesis's four flows
description: >-
  Sizes of 10, 13, 4 and 3 slots, with deadlines of 23, 15, 26 and 25. A slot is 10 ms, or 1,175,000 bytes with their
  headers and the probes of the flows that wait. Earliest deadline first meets two deadlines, and three can be met.
topology: star:5
flows: deadline-four-flows.csv
scheme: [peq, pdq, optimal]
