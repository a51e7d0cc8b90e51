"""Runs a switch with a veth on each port, until standard input ends. Start it in new network and mount namespaces.

Usage: wires.py PORTS COMMAND... -- MORE...    The ports are given to the command just before the dashes.

A line "PORT HEX" in sends a frame to the switch, and a line of that form out is a frame from it.
A line "flood COUNT HEX..." sends the frames in turn to port 1, and is answered by "flooded NANOS" once all have left.
"""

import os
import select
import socket
import subprocess
import sys
import time
from pathlib import Path

ALL_PROTOCOLS = 3
FLOOD_WINDOW = 24
FLOOD_TIMEOUT_SECONDS = 5


def plug(port: int) -> socket.socket:
    links = f"link add s{port} type veth peer name h{port}\nlink set s{port} up\nlink set h{port} up\n"
    subprocess.run(["ip", "-batch", "-"], input=links, text=True, check=True)
    wire = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0)
    wire.bind((f"h{port}", ALL_PROTOCOLS))
    return wire


def flood(wires: list[socket.socket], count: int, frames: list[bytes]) -> int:
    """Keeps a window of frames in the switch, so that it is never idle and never drops one."""
    sent = received = 0
    start = time.monotonic_ns()
    while received < count:
        while sent < min(count, received + FLOOD_WINDOW):
            wires[0].send(frames[sent % len(frames)])
            sent += 1
        ready = select.select(wires, [], [], FLOOD_TIMEOUT_SECONDS)[0]
        if not ready:
            sys.exit("the switch lost a frame")
        for wire in ready:
            wire.recv(1)
            received += 1
    return time.monotonic_ns() - start


def relay(wires: list[socket.socket]) -> None:
    pending = b""
    while True:
        ready = select.select([0, *(wire.fileno() for wire in wires)], [], [])[0]
        for port, wire in enumerate(wires, start=1):
            if wire.fileno() in ready:
                print(port, wire.recv(2048).hex(), flush=True)
        if 0 in ready:
            chunk = os.read(0, 1 << 16)
            if not chunk:
                return
            *lines, pending = (pending + chunk).split(b"\n")
            for line in lines:
                first, second, *rest = line.decode().split()
                if first == "flood":
                    print("flooded", flood(wires, int(second), [bytes.fromhex(frame) for frame in rest]), flush=True)
                else:
                    wires[int(first) - 1].send(bytes.fromhex(second))


def main() -> None:
    ports = range(1, int(sys.argv[1]) + 1)
    # BMv2 reads port status from /sys, and the kernel would send router solicitations.
    subprocess.run(["mount", "-t", "sysfs", "sysfs", "/sys"], check=True)
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    no_ipv6 = Path("/proc/sys/net/ipv6/conf/default/disable_ipv6")
    if no_ipv6.exists():
        no_ipv6.write_text("1")
    wires = [plug(port) for port in ports]
    split = sys.argv.index("--")
    command = [*sys.argv[2:split], *(f"--interface={port}@s{port}" for port in ports), *sys.argv[split:]]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=sys.stderr) as switch:
        try:
            relay(wires)
        finally:
            switch.kill()


if __name__ == "__main__":
    main()
