"""Open vSwitch as MERP needs it."""

import subprocess
from pathlib import Path
from typing import Any

from mininet.link import Intf
from mininet.node import OVSSwitch

from merp_testbed.commands import run
from merp_testbed.ovs import enlarge_sockets

KERNEL_MODULE = Path("/sys/module/openvswitch")
OUR_ROW = "external_ids:owner=merp"

CONTROLLER_PORTS = (6653, 6654, 6655)
"""Those of `merp controller`. mn would have its first switches listen for dpctl on the last two."""


class MerpOvsSwitch(OVSSwitch):
    """Speaks OpenFlow 1.3, leaves its ports' queues alone, and forwards in user space if the kernel has no module."""

    def __init__(self, name: str, **params: Any) -> None:
        datapath = "kernel" if KERNEL_MODULE.exists() else "user"
        super().__init__(name, **{"protocols": "OpenFlow13", "datapath": datapath} | params)
        if params.get("listenPort") in CONTROLLER_PORTS:
            self.listenPort = None

    def intfOpts(self, intf: Intf) -> str:
        return f"{super().intfOpts(intf)} -- set Port {intf} qos={self._qos}"

    def start(self, controllers: list[Any]) -> None:
        # Open vSwitch removes a port's queues unless it is told that they are someone else's.
        self._qos = (_our_rows() or run(["ovs-vsctl", "create", "QoS", "type=linux-noop", OUR_ROW]).split())[0]
        super().start(controllers)
        if not self.batch:
            _enlarge_sockets([self])

    @classmethod
    def batchStartup(cls, switches: list[OVSSwitch], **options: Any) -> Any:
        started = super().batchStartup(switches, **options)
        _enlarge_sockets(switches)
        return started

    def stop(self, deleteIntfs: bool = True) -> None:
        super().stop(deleteIntfs)
        _remove_our_rows()

    @classmethod
    def batchShutdown(cls, switches: list[OVSSwitch], **options: Any) -> Any:
        stopped = super().batchShutdown(switches, **options)
        _remove_our_rows()
        return stopped


def _enlarge_sockets(switches: list[OVSSwitch]) -> None:
    ports = [(each.name, port) for each in switches if each.datapath == "user" for port in each.intfs if port != 0]
    if ports:
        enlarge_sockets(*ports[0])


def _our_rows() -> list[str]:
    return run(["ovs-vsctl", "--bare", "--columns=_uuid", "find", "QoS", OUR_ROW]).split()


def _remove_our_rows() -> None:
    """The database refuses while a port still uses one."""
    for row in _our_rows():
        subprocess.run(["ovs-vsctl", "destroy", "QoS", row], capture_output=True)
