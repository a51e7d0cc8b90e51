"""Run at the prompt of a star of P4 switches, with the link rate as its argument. Prints what reached h3, as JSON.

For three seconds h1 sends a long flow at the full rate, and h2 a short and urgent one at 60% of it. Both send DSCP 0,
so only the switch's program can put them in different queues.
"""

import json
import os
import socket
import struct
import sys
import time
from dataclasses import dataclass

from measure_link import enter, open_port

SECONDS = 3
DATA, CLAIM, SHORT = 2, 1, 2 << 6
IP_AND_UDP_BYTES = 28


@dataclass(frozen=True)
class Stream:
    host: int
    share: float
    ip_bytes: int
    flags: int
    urgency: int

    def datagram(self) -> bytes:
        header = struct.pack("!4sIBBHI", b"MRP\x01", self.host, DATA, self.flags, 0, self.urgency)
        return header.ljust(self.ip_bytes - IP_AND_UDP_BYTES, b"\xff")


STREAMS = {"long": Stream(1, 1.0, 1500, CLAIM, 1000), "short": Stream(2, 0.6, 750, CLAIM | SHORT, 1)}


def enter_host(number: int) -> None:
    enter(os.open(f"/dev/shm/namespaces/h{number}", os.O_RDONLY))


def send(rate_bps: int) -> dict[str, int]:
    due: list[tuple[float, str]] = []
    sockets = {}
    for name, stream in STREAMS.items():
        enter_host(stream.host)
        sockets[name] = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        gap = stream.ip_bytes * 8 / (rate_bps * stream.share)
        due += [(n * gap, name) for n in range(int(SECONDS / gap))]
    start = time.monotonic()
    for at, name in sorted(due):
        time.sleep(max(0, start + at - time.monotonic()))
        sockets[name].sendto(STREAMS[name].datagram(), ("10.0.0.3", 9000))
    return {name: sum(1 for _, sent in due if sent == name) for name in STREAMS}


def arrivals(port: socket.socket) -> list[dict[str, object]]:
    names = {stream.host: name for name, stream in STREAMS.items()}
    seen: list[dict[str, object]] = []
    # Link probes never stop, so the link is never silent.
    quiet_until = time.monotonic() + 1
    while time.monotonic() < quiet_until:
        frame, [(_, _, stamp)], _, _ = port.recvmsg(2000, 64)
        if frame[42:45] == b"MRP":
            quiet_until = time.monotonic() + 1
            seconds, micros = struct.unpack("ll", stamp)
            at = seconds + micros / 1e6
            seen.append({"flow": names[frame[29]], "dscp": frame[15] >> 2, "bytes": len(frame) - 14, "at": at})
    return seen


def main() -> None:
    enter_host(3)
    port = open_port("h3-eth1")
    sent = send(int(sys.argv[1]))
    json.dump({"sent": sent, "arrived": arrivals(port)}, sys.stdout)


if __name__ == "__main__":
    main()
