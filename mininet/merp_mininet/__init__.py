"""Switches and a link for your own Mininet script. docs/own-network.md has their options.

    net = Mininet(topo, switch=MerpOvsSwitch, link=partial(MerpLink, bw=10), controller=RemoteController)
"""

from .bmv2 import MerpBmv2Switch
from .link import MerpLink
from .ovs import MerpOvsSwitch

__all__ = ["MerpBmv2Switch", "MerpLink", "MerpOvsSwitch"]
