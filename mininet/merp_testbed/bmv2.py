"""BMv2: one simple_switch_grpc for each switch. It starts with no program, and the controller installs MERP's."""

import os
import socket
import subprocess

from mininet.net import Mininet
from mininet.node import Switch

from . import packet_sockets, sandbox
from .daemon import Daemon
from .plan import Plan

FOLDER = sandbox.SCRATCH / "bmv2"
"""Has each switch's NAME.log and NAME.pid."""

CPU_PORT = 255
QUEUES = 4
"""The program relies on both."""

THRIFT_PORT = 9090

NOTIFICATIONS = "--notifications-addr"
"""Keeps a switch's socket in the sandbox. A build without nanomsg has no such socket, and refuses the option."""


class Bmv2:
    sets_up_queues = False

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._numbers: dict[str, int] = {}
        usage = subprocess.run(["simple_switch_grpc", "--help"], capture_output=True, text=True)
        self._notifies = NOTIFICATIONS in usage.stdout + usage.stderr
        FOLDER.mkdir()
        os.environ["MERP_SWITCHES"] = str(FOLDER)

    def add(self, net: Mininet, name: str, number: int) -> None:
        self._numbers[name] = number
        net.addSwitch(name, cls=Switch, dpid=f"{number:x}")

    def start(self, net: Mininet) -> None:
        daemons = [self._daemon(switch) for switch in net.switches]
        for daemon in daemons:
            daemon.supervise()

    def _daemon(self, switch: Switch) -> Daemon:
        number = self._numbers[switch.name]
        grpc_port = self._plan.controller_port + number
        # A frame passes through four threads. On one core, and without pre-empting each other, they hand it on sooner.
        cores = sorted(os.sched_getaffinity(0))
        command = ["taskset", "--cpu-list", str(cores[number % len(cores)]), "chrt", "--batch", "0"]
        command += ["simple_switch_grpc", "--no-p4", "--device-id", str(number), "--log-level", "warn", "--log-console"]
        command += ["--thrift-port", str(THRIFT_PORT + number)]
        if self._notifies:
            command += [NOTIFICATIONS, f"ipc://{FOLDER}/{switch.name}.ipc"]
        for port, interface in switch.intfs.items():
            if interface.name != "lo":
                command += ["--interface", f"{port}@{interface.name}"]
        command += ["--", "--grpc-server-addr", f"127.0.0.1:{grpc_port}", "--cpu-port", str(CPU_PORT)]
        command += ["--priority-queues", str(QUEUES)]
        return Daemon([switch.name], command, FOLDER / f"{switch.name}.log", lambda pid: has_ports(pid, grpc_port))


def has_ports(pid: int, grpc_port: int) -> bool:
    """A switch listens for its controller only once it has opened its ports, whose buffers can then be enlarged."""
    with socket.socket() as probe:
        if probe.connect_ex(("127.0.0.1", grpc_port)) != 0:
            return False
    packet_sockets.enlarge(pid)
    return True
