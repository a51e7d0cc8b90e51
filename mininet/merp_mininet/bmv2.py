"""BMv2 as MERP needs it, under ONOS or `merp controller`."""

import atexit
import math
import shlex
import shutil
import socket
from pathlib import Path
from typing import Any

from mininet.log import output, warn
from mininet.node import Node, RemoteController, Switch

from merp_testbed import bmv2, links
from merp_testbed.commands import SetupError
from merp_testbed.daemon import Daemon

from .link import MerpIntf
from .onos import Onos

FOLDER = "/run/merp-mininet"
LISTING = "switches.txt"
DEVICE_ID = 1
FIRST_GRPC_PORT = 9559
VETH_MBPS = 10_000

JITTER_SECONDS = 2e-3
"""What software switches and hosts add to a round trip."""


class MerpBmv2Switch(Switch):
    """Starts empty. It registers with Mininet's remote controller if that is ONOS, and lists itself for MERP's.

    `onos` is a URL, or "off". `address` is where it listens for P4Runtime, and `folder` has the logs and the list.
    """

    needs_ports_up = True
    _running: list["MerpBmv2Switch"] = []

    def __init__(
        self, name: str, onos: str | None = None, address: str | None = None, folder: str = FOLDER, **params: Any
    ) -> None:
        if shutil.which(bmv2.PROGRAM) is None:
            raise SetupError(f'{bmv2.PROGRAM} is not on the PATH; sudo env PATH="$PATH" keeps yours')
        if params.get("inNamespace"):
            raise SetupError("a MERP BMv2 runs in Mininet's own namespace; leave out --innamespace")
        super().__init__(name, **params)
        self._wanted_onos = onos
        self._address = address
        self._folder = Path(folder).absolute()
        self._daemon: Daemon | None = None
        self._onos: Onos | None = None
        self.grpc = ("", 0)

    def start(self, controllers: list[Any]) -> None:
        if self._daemon:
            return
        onos = self._find_onos(controllers)
        address = self._address or (onos.facing_address() if onos else "127.0.0.1")
        self.grpc = (address, free_port(FIRST_GRPC_PORT))
        plain = [name for name, _ in self._ports().values() if not isinstance(self.nameToIntf[name], MerpIntf)]
        if plain:
            warn(f"*** {', '.join(plain)}: no MERP link, so no flow can pass another there\n")
            links.disable_offloads(plain)
        self._folder.mkdir(parents=True, exist_ok=True)
        self._daemon = bmv2.launch(self, DEVICE_ID, self.grpc, free_port(bmv2.THRIFT_PORT), self._folder)
        self._running.append(self)
        self._daemon.await_ports()
        self._write_listing()
        if onos:
            self._register(onos)

    @classmethod
    def batchStartup(cls, switches: list["MerpBmv2Switch"]) -> list["MerpBmv2Switch"]:
        """They are running already. This says what is left to do."""
        onos = switches[0]._onos
        if onos is None:
            output(f"\n*** To drive the switches: {switches[0].controller_command()}\n")
        elif not onos.runs_merp():
            warn(f"\n*** ONOS cannot drive the switches yet: merp onos install --url {onos.url}\n")
        return switches

    def controller_command(self) -> str:
        """The command that runs the embedded controller for all the switches that have started."""
        seconds = max(each._farthest_seconds() for each in self._running) + JITTER_SECONDS
        millis = min(1000, math.ceil(seconds * 1000))
        return f"merp controller --p4runtime-file {shlex.quote(str(self._folder / LISTING))} --rtt {millis}ms"

    def stop(self, deleteIntfs: bool = True) -> None:
        self.batchShutdown([self])
        super().stop(deleteIntfs)

    @classmethod
    def batchShutdown(cls, switches: list["MerpBmv2Switch"]) -> list["MerpBmv2Switch"]:
        registered: dict[str, list[str]] = {}
        for switch in switches:
            if switch._onos:
                registered.setdefault(switch._onos.url, []).append(switch.name)
            switch._end()
        for url, names in registered.items():
            try:
                Onos(url).forget(names)
            except SetupError as problem:
                warn(f"*** {', '.join(names)} may still be registered: {problem}\n")
        return switches

    def _end(self) -> None:
        if self._daemon:
            self._daemon.stop()
            self._daemon = self._onos = None
            self._running.remove(self)
            for ending in ("pid", "ipc"):
                (self._folder / f"{self.name}.{ending}").unlink(missing_ok=True)
            self._write_listing()

    def _find_onos(self, controllers: list[Any]) -> Onos | None:
        if self._wanted_onos is not None:
            return None if self._wanted_onos == "off" else Onos(str(self._wanted_onos))
        found = (Onos.at(each.IP()) for each in controllers if isinstance(each, RemoteController))
        return next(filter(None, found), None)

    def _register(self, onos: Onos) -> None:
        ports = self._ports()
        if any(mbps != round(mbps) for _, mbps in ports.values()):
            warn(f"*** {self.name}: ONOS counts speeds in whole Mbit/s; 'merp onos enrol' gives it the exact ones\n")
        speeds = {number: (name, math.ceil(mbps)) for number, (name, mbps) in ports.items()}
        onos.register(self.name, f"grpc://{self.grpc[0]}:{self.grpc[1]}?device_id={DEVICE_ID}", speeds)
        self._onos = onos

    def _ports(self) -> dict[int, tuple[str, float]]:
        return {number: (end.name, mbps(end)) for number, end in self.intfs.items() if end.name != "lo"}

    def _write_listing(self) -> None:
        rows = [each._row() for each in self._running if each._folder == self._folder and each._ports()]
        if rows:
            (self._folder / LISTING).write_text("version: 1\n" + "".join(rows))
        else:
            (self._folder / LISTING).unlink(missing_ok=True)

    def _row(self) -> str:
        ports = ",".join(f"{number}@{round(rate * 1e6)}" for number, (_, rate) in self._ports().items())
        return f"{self.name} {self.grpc[0]}:{self.grpc[1]} {DEVICE_ID} {ports}\n"

    def _farthest_seconds(self) -> float:
        """A full packet's time from a neighbour of this switch to the farthest node."""
        seconds: dict[Node, float] = {self: 0}
        reached = [self]
        for node in reached:
            for end in node.intfList():
                for far in (end.link.intf1, end.link.intf2) if end.link else ():
                    if far.node not in seconds:
                        seconds[far.node] = seconds[node] + packet_seconds(mbps(end))
                        reached.append(far.node)
        return max(seconds.values()) + max((packet_seconds(rate) for _, rate in self._ports().values()), default=0)


# mn stops no switch after an exception or a Ctrl-C.
atexit.register(lambda: MerpBmv2Switch.batchShutdown(list(MerpBmv2Switch._running)))


def mbps(end: Any) -> float:
    return float(end.params.get("bw") or VETH_MBPS)


def packet_seconds(rate_mbps: float) -> float:
    return links.PACKET_BYTES * 8 / (rate_mbps * 1e6)


def free_port(first: int) -> int:
    """The lowest from `first` on, so that a network which is built again has the same ports."""
    for port in range(first, first + 1000):
        with socket.socket() as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind(("", port))
                return port
            except OSError:
                continue
    raise SetupError(f"no TCP port from {first} on is free")
