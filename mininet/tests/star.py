"""Three hosts on one switch, with a script of this folder as the agent."""

import json
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
RATE_BPS = 4_000_000
BUFFER_PACKETS = 150
HIGH, MIDDLE, LOW, OTHER = 43, 27, 11, 0
ISOLATE = ["unshare", "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]


def plan(agent: list[str], other_share: float = 0.5) -> dict[str, object]:
    return {
        "version": 3,
        "switch_kind": "ovs",
        "hosts": [{"name": f"h{n}", "ip": f"10.0.0.{n}", "mac": f"02:00:00:00:00:0{n}"} for n in (1, 2, 3)],
        "switches": ["s1"],
        "cables": [{"a": f"h{n}", "a_port": 1, "b": "s1", "b_port": n, "rate_bps": RATE_BPS} for n in (1, 2, 3)],
        "shaping": {
            "buffer_packets": BUFFER_PACKETS, "queue_dscps": [[HIGH], [MIDDLE], [LOW]], "other_share": other_share
        },
        "controller_port": 6653,
        "controller_nodes": 1,
        "switch_command": [],
        "controller": ["true"],
        "agent": agent,
        "prompt_merp": [],
    }


def run(agent: list[str], isolated: bool = True, other_share: float = 0.5) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [*(ISOLATE if isolated else []), sys.executable, "-B", "-m", "merp_testbed"],
        env=os.environ | {"MERP_PLAN": json.dumps(plan(agent, other_share))},
        cwd=HERE.parent,
        capture_output=True,
        text=True,
        timeout=120,
    )
