"""Run on a host: prints the flow, transfer id, monotonic time and IP bytes of each DATA packet that arrives."""

import socket
import struct
import time

from capture_rates import DATA, HEADER_AT
from measure_link import open_port

TIMEVAL = struct.Struct("ll")


def main() -> None:
    port = open_port(next(name for _, name in socket.if_nameindex() if "-eth" in name))
    print("flow transfer nanos bytes", flush=True)
    while True:
        frame, ancillary, _, address = port.recvmsg(HEADER_AT + 9, socket.CMSG_SPACE(TIMEVAL.size))
        header = frame[HEADER_AT:]
        if address[2] == socket.PACKET_HOST and header.startswith(b"MRP") and header[8] == DATA:
            # The kernel's time of arrival, which holds however late this process runs.
            seconds, micros = TIMEVAL.unpack(ancillary[0][2])
            nanos = seconds * 10**9 + micros * 1000 - time.time_ns() + time.monotonic_ns()
            size, source, destination, source_port, destination_port = struct.unpack_from("!H8x4s4sHH", frame, 16)
            flow = f"{socket.inet_ntoa(source)}:{source_port}-{socket.inet_ntoa(destination)}:{destination_port}"
            print(flow, header[4:8].hex(), nanos, size, flush=True)


if __name__ == "__main__":
    main()
