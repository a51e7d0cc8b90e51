"""Run at the prompt of a star: runs a command on h1, and prints the rates in its DATA before and after the switch."""

import json
import socket
import struct
import subprocess
import sys

from measure_link import open_port

HEADER_AT = 14 + 20 + 8
DATA = 2


def rates(port: socket.socket) -> dict[str, list[int]]:
    seen = []
    port.setblocking(False)
    try:
        while True:
            header = port.recv(2000)[HEADER_AT:]
            if header.startswith(b"MRP") and header[8] == DATA:
                seen.append(struct.unpack_from("!II", header, 16))
    except BlockingIOError:
        return {"asr": sorted({asr for asr, _ in seen}), "esr": sorted({esr for _, esr in seen})}


def main() -> None:
    before, after = open_port("s1-eth1"), open_port("s1-eth2")
    subprocess.run(["nsenter", "--net=/dev/shm/namespaces/h1", *sys.argv[1:]], stdout=sys.stderr, check=True)
    json.dump({"before": rates(before), "after": rates(after)}, sys.stdout)


if __name__ == "__main__":
    main()
