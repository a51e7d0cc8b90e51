"""An agent that loads the switch's link to h3 and prints, as JSON, what came out of it.

Frames are written to the switch's side of the cable, or sent through the switch by a packet-out. The kernel stamps
their arrival, so the figures do not depend on when this process gets to run.
"""

import ctypes
import json
import os
import socket
import struct
import subprocess
import sys

from star import BUFFER_PACKETS, HIGH, LOW, MIDDLE, OTHER

CLONE_NEWNET = 0x4000_0000
EVERY_ETHERTYPE = 3
SO_SNDBUFFORCE, SO_RCVBUFFORCE, SO_TIMESTAMP = 32, 33, 29
LLDP, ARP = "lldp", "arp"
ETHERTYPES = {LLDP: b"\x88\xcc", ARP: b"\x08\x06"}
NAMES = {ethertype: name for name, ethertype in ETHERTYPES.items()}
Kind = int | str


def frame(kind: Kind, ip_bytes: int = 1500) -> bytes:
    """Addressed to nobody's MAC, so that h3 does not answer."""
    if isinstance(kind, str):
        return (bytes.fromhex("0180c200000e020000000001") + ETHERTYPES[kind]).ljust(60, b"\0")
    ip = struct.pack("!BBHIBBH4B4B", 0x45, kind << 2, ip_bytes, 0, 64, 253, 0, 10, 0, 0, 1, 10, 0, 0, 3)
    return bytes.fromhex("0200000000ff020000000001" "0800") + ip.ljust(ip_bytes, b"\0")


def enter(namespace: int) -> None:
    assert ctypes.CDLL(None).setns(namespace, CLONE_NEWNET) == 0


def open_port(interface: str) -> socket.socket:
    port = socket.socket(socket.AF_PACKET, socket.SOCK_RAW)
    for option in (SO_SNDBUFFORCE, SO_RCVBUFFORCE):
        port.setsockopt(socket.SOL_SOCKET, option, 50_000_000)
    port.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMP, 1)
    port.bind((interface, EVERY_ETHERTYPE))
    return port


def arrivals(port: socket.socket) -> list[tuple[Kind, float]]:
    """What arrives until the link has been quiet for a while."""
    seen: list[tuple[Kind, float]] = []
    port.settimeout(0.5)
    try:
        while True:
            data, [(_, _, stamp)], _, _ = port.recvmsg(2000, 64)
            seconds, micros = struct.unpack("ll", stamp)
            seen.append((NAMES.get(data[12:14], data[15] >> 2), seconds + micros / 1e6))
    except TimeoutError:
        return seen


def main() -> None:
    home = os.open("/proc/self/ns/net", os.O_RDONLY)
    enter(os.open(f"{os.environ['MERP_HOSTS']}/h3", os.O_RDONLY))
    receiver = open_port("h3-eth1")
    enter(home)
    sender = open_port("s1-eth3")

    def burst(frames: list[bytes]) -> list[tuple[Kind, float]]:
        for one in frames:
            sender.send(one)
        return arrivals(receiver)

    loaded = [frame(kind) for kind in (LOW, OTHER, MIDDLE, HIGH) for _ in range(100)] + [frame(LLDP), frame(ARP)]
    seen = {"loaded": burst(loaded), "small": burst([frame(LOW, 100)] * 100)}
    seen |= {"merp alone": burst([frame(LOW)] * 100), "other alone": burst([frame(OTHER)] * 100)}
    outputs = ",".join(["output:3"] * 2 * BUFFER_PACKETS)
    packet_out = f"in_port=controller packet={frame(OTHER).hex()} actions={outputs}"
    subprocess.run(["ovs-ofctl", "-O", "OpenFlow13", "packet-out", "s1", packet_out], check=True)
    json.dump(seen | {"overflow": arrivals(receiver)}, sys.stdout)


if __name__ == "__main__":
    main()
