"""Open vSwitch, with daemons of its own and the userspace datapath, which needs no kernel module."""

import os
from pathlib import Path

from mininet.net import Mininet
from mininet.node import OVSSwitch, RemoteController

from . import packet_sockets
from .commands import run
from .plan import Plan
from .sandbox import SCRATCH

FOLDER = SCRATCH / "openvswitch"
DAEMON = ["--pidfile", "--detach", "--log-file", "-vsyslog:off"]


class OpenVSwitch:
    sets_up_queues = False

    def __init__(self, plan: Plan) -> None:
        self._controller_ports = range(plan.controller_port, plan.controller_port + plan.controller_nodes)
        FOLDER.mkdir()
        for variable in ("OVS_RUNDIR", "OVS_DBDIR", "OVS_LOGDIR", "OVS_SYSCONFDIR"):
            os.environ[variable] = str(FOLDER)
        run(["ovsdb-tool", "create"])
        run(["ovsdb-server", f"--remote=punix:{FOLDER}/db.sock", *DAEMON])
        run(["ovs-vsctl", "--no-wait", "init", "--", "set", "Open_vSwitch", ".",
             "other_config:n-handler-threads=1", "other_config:n-revalidator-threads=1"])
        run(["ovs-vswitchd", "--disable-system", *DAEMON])

    def add(self, net: Mininet, name: str, number: int) -> None:
        net.addSwitch(name, cls=OVSSwitch, dpid=f"{number:x}", datapath="user", protocols="OpenFlow13", batch=True)

    def start(self, net: Mininet) -> None:
        controllers = [
            net.addController(f"c{port}", RemoteController, ip="127.0.0.1", port=port)
            for port in self._controller_ports
        ]
        for switch in net.switches:
            switch.start(controllers)
        OVSSwitch.batchStartup(net.switches, run=lambda command, shell=True: run(["sh", "-c", command]))
        ports = [port for switch in net.switches for port in switch.intfNames() if port != "lo"]
        # Open vSwitch removes a port's queues unless it is told that they are someone else's.
        keep_queues = [word for port in ports for word in ("--", "set", "Port", port, "qos=@kept")]
        run(["ovs-vsctl", "--", "--id=@kept", "create", "QoS", "type=linux-noop", *keep_queues])
        enlarge_sockets(net.switches[0].name, 1)


def enlarge_sockets(bridge: str, port: int) -> None:
    """For the userspace datapath, once it has all its ports. This bridge and port may be any of them."""
    # The sending socket is opened for the first frame, so send one: a header of the experimental Ethertype.
    run(["ovs-ofctl", "-O", "OpenFlow13", "packet-out", bridge,
         f"in_port=controller packet={'02' * 12}88b5 actions=output:{port}"])
    folder = Path(os.environ.get("OVS_RUNDIR", "/var/run/openvswitch"))
    packet_sockets.enlarge(int((folder / "ovs-vswitchd.pid").read_text()))
