version: 1
topology: tree:2x2
deadline: alone:2:10
control-rate: 100
fast-path: off
