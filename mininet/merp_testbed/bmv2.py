"""BMv2: one simple_switch_grpc for each switch. It starts with no program, and the controller installs MERP's."""

import functools
import os
import socket
import subprocess
from collections.abc import Sequence
from pathlib import Path

from mininet.net import Mininet
from mininet.node import Switch

from . import packet_sockets, sandbox
from .daemon import Daemon
from .plan import Plan

PROGRAM = "simple_switch_grpc"

FOLDER = sandbox.SCRATCH / "bmv2"
"""Has each switch's NAME.log and NAME.pid."""

CPU_PORT = 255
QUEUES = 4
"""The program relies on both."""

THRIFT_PORT = 9090

NOTIFICATIONS = "--notifications-addr"
"""Keeps a switch's socket in its folder. A build without nanomsg has no such socket, and refuses the option."""


class Bmv2:
    sets_up_queues = False

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._numbers: dict[str, int] = {}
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
        return launch(switch, number, ("127.0.0.1", grpc_port), THRIFT_PORT + number, FOLDER, command)


def launch(
    switch: Switch, device_id: int, grpc: tuple[str, int], thrift_port: int, folder: Path, before: Sequence[str] = ()
) -> Daemon:
    """Starts a switch as MERP's program needs it. `before` is a command that runs it, such as taskset."""
    command = [*before, PROGRAM, "--no-p4", "--device-id", str(device_id), "--log-level", "warn", "--log-console"]
    command += ["--thrift-port", str(thrift_port)]
    if _notifies():
        command += [NOTIFICATIONS, f"ipc://{folder}/{switch.name}.ipc"]
    for port, interface in switch.intfs.items():
        if interface.name != "lo":
            command += ["--interface", f"{port}@{interface.name}"]
    command += ["--", "--grpc-server-addr", f"{grpc[0]}:{grpc[1]}", "--cpu-port", str(CPU_PORT)]
    command += ["--priority-queues", str(QUEUES)]
    return Daemon([switch.name], command, folder / f"{switch.name}.log", lambda pid: has_ports(pid, grpc))


@functools.cache
def _notifies() -> bool:
    usage = subprocess.run([PROGRAM, "--help"], capture_output=True, text=True)
    return NOTIFICATIONS in usage.stdout + usage.stderr


def has_ports(pid: int, grpc: tuple[str, int]) -> bool:
    """A switch listens for its controller only once it has opened its ports, whose buffers can then be enlarged."""
    with socket.socket() as probe:
        if probe.connect_ex(grpc) != 0:
            return False
    packet_sockets.enlarge(pid)
    return True
