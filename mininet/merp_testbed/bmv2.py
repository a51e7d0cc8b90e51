"""BMv2: one simple_switch_grpc for each switch. It starts with no program, and the controller installs MERP's."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time

from mininet.net import Mininet
from mininet.node import Switch

from . import packet_sockets, sandbox
from .commands import SetupError
from .plan import Plan

FOLDER = sandbox.SCRATCH / "bmv2"
"""Has each switch's NAME.log and NAME.pid."""

CPU_PORT = 255
QUEUES = 4
"""The program relies on both."""

THRIFT_PORT = 9090
START_SECONDS = 60

NOTIFICATIONS = "--notifications-addr"
"""Keeps a switch's socket in the sandbox. A build without nanomsg has no such socket, and refuses the option."""


class Bmv2:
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
            daemon.await_ports()
            threading.Thread(target=daemon.revive, daemon=True).start()

    def _daemon(self, switch: Switch) -> "Daemon":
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
        return Daemon(switch.name, command, grpc_port)


class Daemon:
    """One switch's process."""

    def __init__(self, name: str, command: list[str], grpc_port: int) -> None:
        self._name = name
        self._command = command
        self._grpc_port = grpc_port
        self._log = FOLDER / f"{name}.log"
        self._process = self._launch()

    def await_ports(self) -> None:
        """A switch listens for its controller only once it has opened its ports."""
        give_up = time.monotonic() + START_SECONDS
        while not self._listens():
            if self._process.poll() is not None or time.monotonic() > give_up:
                raise SetupError(f"switch {self._name} did not start: {self._last_words()}")
            time.sleep(0.02)
        packet_sockets.enlarge(self._process.pid)

    def revive(self) -> None:
        """Starts the switch again, empty, whenever it is killed. One that crashes stays down."""
        try:
            while self._process.wait() in (-signal.SIGKILL, -signal.SIGTERM):
                self._process = self._launch()
                sandbox.keep_niceness()
                self.await_ports()
            raise SetupError(f"switch {self._name} ended with status {self._process.returncode}: {self._last_words()}")
        except (SetupError, OSError) as problem:
            print(f"merp: {problem}", file=sys.stderr)

    def _launch(self) -> "subprocess.Popen[bytes]":
        with self._log.open("a") as log:
            # In a session of its own, so that Ctrl-C at the prompt does not reach it.
            process = subprocess.Popen(
                self._command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
            )
        (FOLDER / f"{self._name}.pid").write_text(str(process.pid))
        return process

    def _listens(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self._grpc_port)) == 0

    def _last_words(self) -> str:
        return " ".join(self._log.read_text(errors="replace").split())[-300:]
