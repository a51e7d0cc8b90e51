version: 1
name: Starvation
description: >-
  A 1 MB flow meets a steady stream of 100 KB flows that takes 99% of its link at 1 Gbit/s.
topology: star:6
flows: starvation.csv
