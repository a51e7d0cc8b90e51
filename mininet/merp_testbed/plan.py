"""What to build and run. The Java class org.merp.testbed.sandbox.SandboxPlan writes it as JSON."""

import json
from dataclasses import dataclass

from .commands import SetupError

VERSION = 3


@dataclass(frozen=True)
class Host:
    name: str
    ip: str
    mac: str


@dataclass(frozen=True)
class Cable:
    a: str
    a_port: int
    b: str
    b_port: int
    rate_bps: int


@dataclass(frozen=True)
class Shaping:
    """The queues of each direction of every cable."""

    buffer_packets: int
    queue_dscps: list[list[int]]
    """The code points of each strict-priority queue, the first served first."""
    other_share: float
    """The part of a link that is kept for all other traffic, while the priority queues want the rest."""


@dataclass(frozen=True)
class Plan:
    switch_kind: str
    hosts: list[Host]
    switches: list[str]
    cables: list[Cable]
    shaping: Shaping
    controller_port: int
    """Where OpenFlow switches find the controller. BMv2 N listens for it on this plus N."""
    controller_nodes: int
    """OpenFlow switches connect to this many ports, counting up from the controller's."""
    switch_command: list[str]
    """The command that starts all the switches, for the kind that is part of MERP; empty for the others."""
    controller: list[str]
    """The command that starts the controller; empty if the caller connects one from outside."""
    agent: list[str]
    """The command to run once the network is up."""
    prompt_merp: list[str]
    """What `merp` stands for at the Mininet prompt, which opens after the agent has ended; empty for no prompt."""


def parse(text: str) -> Plan:
    try:
        fields = json.loads(text)
        version = fields.pop("version")
        if version != VERSION:
            raise SetupError(f"the plan has version {version}, not {VERSION}; rebuild MERP")
        fields["hosts"] = [Host(**host) for host in fields["hosts"]]
        fields["cables"] = [Cable(**cable) for cable in fields["cables"]]
        fields["shaping"] = Shaping(**fields["shaping"])
        return Plan(**fields)
    except (ValueError, KeyError, TypeError, AttributeError) as problem:
        raise SetupError(f"the plan is malformed: {problem!r}") from problem
