"""The boundary between the network and a kind of switch."""

from collections.abc import Callable
from typing import Protocol

from mininet.net import Mininet

from .bmv2 import Bmv2
from .linux import Linux
from .ovs import OpenVSwitch
from .plan import Plan


class Switches(Protocol):
    """All the switches of one network."""

    sets_up_queues: bool
    """Whether the switches shape their own ports. Otherwise that is done after they have started."""

    def add(self, net: Mininet, name: str, number: int) -> None:
        """Adds a switch to a network that has no links yet. Numbers count from 1."""

    def start(self, net: Mininet) -> None:
        """Starts the switches, now that they have their ports."""


KINDS: dict[str, Callable[[Plan], Switches]] = {"bmv2": Bmv2, "linux": Linux, "ovs": OpenVSwitch}
