"""Run at the prompt of a star: runs a command on h1, and prints what MERP's packets were on h2's cable meanwhile."""

import collections
import json
import struct
import subprocess
import sys

from measure_link import open_port

IP_AT = 14
HEADER_AT = IP_AT + 20 + 8
DATA, DATAACK, DETACK, BOOST = 2, 10, 11, 13
NO_ESR = 0xFFFFFFFF


def main() -> None:
    port = open_port("s1-eth2")
    port.settimeout(0.1)
    seen: collections.Counter[str] = collections.Counter()
    command = subprocess.Popen(["nsenter", "--net=/dev/shm/namespaces/h1", *sys.argv[1:]], stdout=sys.stderr)
    while True:
        try:
            count(port.recv(2000), seen)
        except TimeoutError:
            if command.poll() is not None:
                break
    json.dump(seen, sys.stdout)
    sys.exit(command.returncode)


def count(frame: bytes, seen: collections.Counter[str]) -> None:
    header = frame[HEADER_AT:]
    if not header.startswith(b"MRP"):
        return
    if header[8] == DATA:
        seen["data"] += 1
        seen["data_with_esr"] += struct.unpack_from("!I", header, 20)[0] != NO_ESR
        seen["largest_bytes"] = max(seen["largest_bytes"], len(frame) - IP_AT)
    elif header[8] in (DATAACK, DETACK, BOOST):
        seen["shut_windows"] += struct.unpack_from("!H", header, 36)[0] == 0


if __name__ == "__main__":
    main()
