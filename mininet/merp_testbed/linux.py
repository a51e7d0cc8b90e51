"""The kernel's switch: one `merp switch` loads a copy of the eBPF program for each switch, and serves them all."""

import os

from mininet.net import Mininet
from mininet.node import Switch

from . import sandbox
from .daemon import Daemon
from .plan import Plan

FOLDER = sandbox.SCRATCH / "linux"
"""Has switch.log, and the one process id in each switch's NAME.pid."""


class Linux:
    sets_up_queues = True

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        FOLDER.mkdir()
        os.environ["MERP_SWITCHES"] = str(FOLDER)

    def add(self, net: Mininet, name: str, number: int) -> None:
        net.addSwitch(name, cls=Switch, dpid=f"{number:x}")

    def start(self, net: Mininet) -> None:
        log = FOLDER / "switch.log"
        command = self._plan.switch_command
        Daemon(self._plan.switches, command, log, lambda pid: "listening " in log.read_text()).supervise()
