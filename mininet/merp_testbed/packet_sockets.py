"""Enlarges the packet sockets through which a userspace switch reads and writes its ports.

A frame counts against the socket that sent it for as long as it waits in a link's queue. Open vSwitch sends on all
ports through one socket, whose default buffer is some 90 frames, so one full queue would make every port drop. BMv2 has
a socket for each port, but one thread, which would block. Neither has an option for the size, and the kernel's default
is shared with the rest of the machine.
"""

import ctypes
import os
import socket
from pathlib import Path

from .commands import SetupError

PIDFD_GETFD = 438
SO_SNDBUFFORCE = 32
SO_RCVBUFFORCE = 33
SEND_BYTES = 1_000_000_000
RECEIVE_BYTES = 2_000_000


def enlarge(pid: int) -> None:
    """Applies to the packet sockets that the process has open now."""
    table = Path("/proc/net/packet").read_text().splitlines()[1:]
    packet_sockets = {f"socket:[{row.split()[-1]}]" for row in table}
    for descriptor in Path(f"/proc/{pid}/fd").iterdir():
        if _target(descriptor) in packet_sockets:
            with socket.socket(fileno=_duplicate(pid, int(descriptor.name))) as duplicate:
                duplicate.setsockopt(socket.SOL_SOCKET, SO_SNDBUFFORCE, SEND_BYTES)
                duplicate.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, RECEIVE_BYTES)


def _target(descriptor: Path) -> str:
    """Empty if the process has closed it meanwhile, as it does the connection that showed it to be listening."""
    try:
        return os.readlink(descriptor)
    except FileNotFoundError:
        return ""


def _duplicate(pid: int, descriptor: int) -> int:
    process = os.pidfd_open(pid)
    duplicate: int = ctypes.CDLL(None, use_errno=True).syscall(PIDFD_GETFD, process, descriptor, 0)
    os.close(process)
    if duplicate < 0:
        reason = os.strerror(ctypes.get_errno())
        raise SetupError(f"cannot size the switch's buffers with pidfd_getfd (Linux 5.6 or later): {reason}")
    return duplicate
