"""A user's network from MERP's Mininet classes, under a controller. It prints what happens to transfers as JSON.

    sudo unshare --net --mount --pid --fork --kill-child --mount-proc /usr/bin/python3 own_network.py ovs 10 compare

`own_network.py mn ARGUMENTS` runs mn itself, with an Open vSwitch of its own. `--test transfer` is then a trial,
and `--test transfer,onos=URL` is the same under an ONOS, in whose network namespace it must then run.
"""

import base64
import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import threading
import time
import urllib.request
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import mininet.clean
from mininet.net import Mininet
from mininet.node import RemoteController
from mininet.topolib import TreeTopo

import plain_network

HOME = Path(__file__).resolve().parents[2]
SCRATCH = Path("/dev/shm")
JAR = HOME / "app/cli/target/merp-cli.jar"
MERP = ["java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", str(JAR), "org.merp.cli.Main"]
PIPED: dict[str, Any] = dict(stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
UNITS = {"us": 1e-6, "ms": 1e-3, "s": 1}


class Trial:
    """Everything goes to h4, from h1 and h2, which share each link from their switch on."""

    def __init__(self, net: Mininet, onos: str = "") -> None:
        self.site = f"{onos}/onos/merp" if onos else "http://127.0.0.1:6655"
        self.net = net
        self.mbps = float(net["h1"].intf().params["bw"])
        self.ports: dict[bool, int] = {}
        self.files = 0
        self.listen(told=False)
        if onos:
            if not hasattr(net.switches[0], "controller_command"):
                net.waitConnected(60)
                until(lambda: subprocess.run([*MERP, "onos", "enrol", f"--url={onos}"], stdout=2).returncode == 0)
        else:
            self.start_controller()
        for host in ("h1", "h2"):
            until(partial(reaches, net[host], "10.0.0.4"))

    def start_controller(self) -> None:
        first = self.net.switches[0]
        arguments = ["controller", f"--link-rate={self.mbps}M"]
        if hasattr(first, "controller_command"):
            arguments = shlex.split(first.controller_command())[1:]
        status = subprocess.Popen([*MERP, *arguments], **PIPED).stdout
        assert status and any("switches=3 links=2" in line for line in status), "the controller has ended"
        threading.Thread(target=status.read, daemon=True).start()

    def flags(self, told: bool) -> list[str]:
        """The round trip is a full packet's and its answer's on four links, as the testbed gives it."""
        return [f"--rate={self.mbps}M", f"--rtt={4 * 1588 * 8 / self.mbps:.0f}us"] if told else []

    def listen(self, told: bool) -> None:
        self.ports[told] = 7000 + told
        place = ["--bind=0.0.0.0", f"--port={self.ports[told]}", f"--dir={SCRATCH}/inbox"]
        receiver = self.net["h4"].popen([*MERP, "receive", *place, *self.flags(told)], **PIPED)
        assert receiver.stdout.readline().startswith("listening")

    def send(self, host: str, seconds: float, told: bool = False) -> Callable[[], float]:
        """Starts a file that fills the link for so long. What it returns waits, checks the copy, and gives the time."""
        self.files += 1
        file = SCRATCH / f"file{self.files}"
        file.write_bytes(os.urandom(round(seconds * self.mbps * 1e6 / 8 * 1412 / 1500)))
        command = [*MERP, "send", f"10.0.0.4:{self.ports[told]}", str(file), *self.flags(told)]
        sender = self.net[host].popen(command, **PIPED | {"stderr": subprocess.STDOUT})

        def finish() -> float:
            said = sender.communicate()[0]
            took = re.search(r"^sent .* in ([\d.]+) (\w+)", said, re.MULTILINE)
            assert took and sender.returncode == 0, said
            copy = SCRATCH / "inbox" / file.name
            assert copy.read_bytes() == file.read_bytes()
            copy.unlink()
            file.unlink()
            return float(took[1]) * UNITS[took[2]]

        return finish

    def scheduled_flow(self) -> Any:
        """Waits until the controller has given a flow a rate."""
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        login = f"{os.environ.get('MERP_ONOS_USER', 'onos')}:{os.environ.get('MERP_ONOS_PASSWORD', 'rocks')}"
        if self.site.endswith("/onos/merp"):
            direct.addheaders = [("Authorization", f"Basic {base64.b64encode(login.encode()).decode()}")]

        def look() -> Any:
            with direct.open(f"{self.site}/v1/flows") as answer:
                return next((flow for flow in json.load(answer)["flows"] if flow.get("asr_bps")), None)

        return until(look)

    def overtake(self, long_seconds: float, short_seconds: float, told: bool) -> dict[str, float]:
        long = self.send("h1", long_seconds, told)
        self.scheduled_flow()
        return {"short": self.send("h2", short_seconds, told)(), "long": long()}


def reaches(host: Any, address: str) -> bool:
    return " 0% packet loss" in host.cmd(f"ping -c1 -W0.5 {address}")


def until(look: Callable[[], Any]) -> Any:
    give_up = time.monotonic() + 90
    while not (found := look()):
        assert time.monotonic() < give_up, "waited in vain"
        time.sleep(0.05)
    return found


def transfer(net: Mininet, onos: str = "") -> None:
    trial = Trial(net, onos)
    finish = trial.send("h1", 4 if onos else 0.7)
    seen = {"flow": trial.scheduled_flow(), "seconds": finish()}
    seen["queues"] = [net[end[:2]].cmd(f"tc class show dev {end} classid 1:1") for end in ("h1-eth0", "s2-eth1")]
    net.configLinkStatus("s1", "s3", "down")
    seen["crosses_cut"] = reaches(net["h1"], "10.0.0.4")
    # A BMv2 that had a port taken down would have stopped reading the others too.
    until(partial(reaches, net["h3"], "10.0.0.4"))
    print(json.dumps(seen), flush=True)


def compare(net: Mininet) -> None:
    """Alternates transfers that are told the right rate and round trip with ones that learn them."""
    trial = Trial(net)
    trial.listen(told=True)
    if "unshaped" in sys.argv:
        for host in ("h1", "h2", "h4"):
            net[host].cmd(f"tc qdisc delete dev {net[host].intf()} root")
    seen: dict[str, list[float]] = {}
    for told in (True, False):
        trial.send("h1", 0.5, told)()
    for told in (True, False) * 2:
        times = {"alone": trial.send("h2", 3, told)()} | trial.overtake(16, 3, told)
        for name, seconds in times.items():
            seen.setdefault(f"{'told' if told else 'learnt'} {name}", []).append(seconds)
    print(json.dumps(seen), flush=True)


def run_mn(arguments: list[str]) -> None:
    """After an error mn would kill programs by name and delete the machine's /tmp/*.log. Here it only exits."""
    mininet.clean.cleanup = lambda: sys.exit(1)
    Mininet.transfer = transfer
    sys.argv = ["mn", *arguments]
    runpy.run_path(shutil.which("mn") or "mn", run_name="__main__")


def run_script(switch: str, mbps: str, trial: str, *_: str) -> None:
    sys.path.insert(0, str(HOME / "mininet"))
    from merp_mininet import MerpBmv2Switch, MerpLink, MerpOvsSwitch

    net = Mininet(
        topo=TreeTopo(depth=2),
        switch=MerpOvsSwitch if switch == "ovs" else partial(MerpBmv2Switch, folder=SCRATCH),
        link=partial(MerpLink, bw=float(mbps)),
        controller=partial(RemoteController, port=6653),
    )
    net.start()
    if trial == "compare":
        compare(net)
    else:
        transfer(net)


if __name__ == "__main__":
    plain_network.isolate()
    plain_network.start_open_vswitch()
    if sys.argv[1] == "mn":
        run_mn(sys.argv[2:])
    else:
        run_script(*sys.argv[1:])
