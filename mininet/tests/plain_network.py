"""A network as people have it before they meet MERP: `tree,2` from Mininet's stock classes, and then its prompt.

Run it in PID and mount namespaces of its own, in a network namespace from which the controller is reached:

    unshare --mount --pid --fork --kill-child --mount-proc /usr/bin/python3 plain_network.py [bmv2] [--arp]

It prints `ready` before the prompt. The end of its input, or `exit`, removes the network.
"""

import argparse
import base64
import json
import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from mininet.cli import CLI
from mininet.link import Link, TCLink
from mininet.log import setLogLevel
from mininet.net import Mininet
from mininet.node import OVSSwitch, RemoteController, Switch
from mininet.topolib import TreeTopo

FOLDER = Path("/dev/shm")


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("switch", nargs="?", choices=["ovs", "bmv2"], default="ovs")
    parser.add_argument("--arp", action="store_true", help="static ARP entries, as mn --arp")
    parser.add_argument("--mac", action="store_true", help="numbered MAC addresses, as mn --mac")
    parser.add_argument("--bw", type=float, help="TCLinks of this many Mbit/s, as mn --link tc,bw=")
    parser.add_argument("--protocols", help="Open vSwitch's, as mn --switch ovs,protocols=")
    parser.add_argument("--port", type=int, default=6653, help="the OpenFlow controller's")
    parser.add_argument("--no-cpu-port", action="store_true", help="start BMv2 without --cpu-port")
    parser.add_argument("--device-id", type=int, default=1, help="the id to register; every BMv2 has the id 1")
    parser.add_argument("--pipeconf", default="org.onosproject.pipelines.basic")
    parser.add_argument("--onos", default="http://127.0.0.1:8181", help="its nodes, with commas, or 'none'")
    return parser.parse_args()


def controller_ips(wanted: argparse.Namespace) -> list[str]:
    return [socket.gethostbyname(urlsplit(url).hostname or "127.0.0.1") for url in wanted.onos.split(",")]


def own_ip(wanted: argparse.Namespace) -> str:
    with socket.socket(type=socket.SOCK_DGRAM) as route:
        route.connect((controller_ips(wanted)[0], wanted.port))
        return str(route.getsockname()[0])


def isolate() -> None:
    if os.getpid() != 1:
        sys.exit("run this in PID and mount namespaces of its own; see --help")
    subprocess.run(["mount", "--no-mtab", "-t", "tmpfs", "plain", str(FOLDER)], check=True)
    # Refused, harmlessly, where `ip netns exec` has already mounted this namespace's.
    subprocess.run(["mount", "--no-mtab", "-t", "sysfs", "sysfs", "/sys"], stderr=subprocess.DEVNULL)
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    # Mininet's own initialisation raises kernel limits for the whole machine.
    Mininet.inited = True


def start_open_vswitch() -> None:
    for variable in ("OVS_RUNDIR", "OVS_DBDIR", "OVS_LOGDIR", "OVS_SYSCONFDIR"):
        os.environ[variable] = str(FOLDER)
    daemon = ["--pidfile", "--detach", "--log-file", "-vsyslog:off", "-vconsole:off"]
    for command in (
        ["ovsdb-tool", "create"],
        ["ovsdb-server", f"--remote=punix:{FOLDER}/db.sock", *daemon],
        ["ovs-vsctl", "--no-wait", "init"],
        ["ovs-vswitchd", "--disable-system", *daemon],
    ):
        subprocess.run(command, stdin=subprocess.DEVNULL, check=True)


class PlainBmv2(Switch):
    """Has the flags and the network configuration that ONOS's tools/dev/mininet/bmv2.py gives a switch."""

    def __init__(self, name: str, wanted: argparse.Namespace, **params: Any) -> None:
        super().__init__(name, **params)
        self.wanted = wanted
        self.grpc_ip = own_ip(wanted)
        self.grpc_port = 50000 + int(self.dpid, 16)

    def start(self, controllers: object) -> None:
        ports = {number: end.name for number, end in self.intfs.items() if end.name != "lo"}
        command = ["simple_switch_grpc", "--device-id", "1", "--thrift-port", str(self.grpc_port + 1000)]
        command += [word for number, name in ports.items() for word in ("-i", f"{number}@{name}")]
        usage = subprocess.run(["simple_switch_grpc", "--help"], capture_output=True, text=True)
        if "--notifications-addr" in usage.stdout + usage.stderr:
            command += ["--notifications-addr", f"ipc://{FOLDER}/{self.name}.ipc"]
        command += ["--log-console", "-Lwarn", "--no-p4", "--"]
        command += ["--grpc-server-addr", f"{self.grpc_ip}:{self.grpc_port}"]
        command += [] if self.wanted.no_cpu_port else ["--cpu-port", "255"]
        log = FOLDER / f"{self.name}.log"
        with log.open("w") as output:
            self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        while not self.listens():
            if self.process.poll() is not None:
                sys.exit(f"{self.name} did not start: {log.read_text()}")
            time.sleep(0.05)
        if self.wanted.onos != "none":
            self.register(ports)

    def listens(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex((self.grpc_ip, self.grpc_port)) == 0

    def register(self, ports: dict[int, str]) -> None:
        """Like ONOS's script, it does not take this back."""
        device = {
            "basic": {
                "managementAddress": f"grpc://{self.grpc_ip}:{self.grpc_port}?device_id={self.wanted.device_id}",
                "driver": "bmv2",
                "pipeconf": self.wanted.pipeconf,
            },
            "ports": {
                str(number): {
                    "number": number, "name": name, "enabled": True, "removed": False, "type": "copper", "speed": 10000
                }
                for number, name in ports.items()
            },
        }
        login = f"{os.environ.get('ONOS_WEB_USER', 'onos')}:{os.environ.get('ONOS_WEB_PASS', 'rocks')}"
        request = urllib.request.Request(
            f"{self.wanted.onos.split(',')[0]}/onos/v1/network/configuration/",
            json.dumps({"devices": {f"device:bmv2:{self.name}": device}}).encode(),
            {"Content-Type": "application/json", "Authorization": f"Basic {base64.b64encode(login.encode()).decode()}"},
        )
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60).close()

    def stop(self, deleteIntfs: bool = True) -> None:
        if hasattr(self, "process"):
            self.process.kill()
            self.process.wait()
        super().stop(deleteIntfs)


def main() -> None:
    wanted = options()
    isolate()
    # The network namespace outlives this process, so its interfaces must be removed.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    setLogLevel("error")
    if wanted.switch == "ovs":
        start_open_vswitch()
    open_vswitch = partial(OVSSwitch, datapath="user", protocols=wanted.protocols)
    net = Mininet(
        topo=TreeTopo(depth=2),
        switch=open_vswitch if wanted.switch == "ovs" else partial(PlainBmv2, wanted=wanted),
        link=partial(TCLink, bw=wanted.bw) if wanted.bw else Link,
        controller=[RemoteController(f"c{n}", ip=ip, port=wanted.port) for n, ip in enumerate(controller_ips(wanted))],
        autoSetMacs=wanted.mac,
        autoStaticArp=wanted.arp,
    )
    try:
        net.start()
        print("ready", flush=True)
        setLogLevel("output")
        # Mininet passes waiting input to the running command, which would take the later lines of a piped script.
        CLI(net, stdin=sys.stdin if sys.stdin.isatty() else os.fdopen(os.pipe()[0]))
    finally:
        setLogLevel("error")
        net.stop()


if __name__ == "__main__":
    main()
