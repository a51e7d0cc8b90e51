"""Furnishes the private network, mount and PID namespaces of which this process is the first.

The kernel ends every other process when this one ends, and the interfaces and mounts go with them. So nothing here or
elsewhere in the package cleans up, and nothing depends on being given the chance.
"""

import contextlib
import os
import resource
from pathlib import Path

from .commands import SetupError, run
from .plan import Host

SCRATCH = Path("/dev/shm")
"""Covered by a private file system, for sockets, logs and databases."""


def furnish(hosts: list[Host]) -> None:
    if os.getpid() != 1:
        raise SetupError("the network is only built in namespaces of its own; start it with 'merp testbed'")
    run(["mount", "--no-mtab", "-t", "tmpfs", "merp", str(SCRATCH)])
    run(["mount", "--no-mtab", "-t", "sysfs", "sysfs", "/sys"])
    names = SCRATCH / "hosts"
    names.write_text(f"127.0.0.1 localhost {os.uname().nodename}\n" + "".join(f"{h.ip} {h.name}\n" for h in hosts))
    run(["mount", "--no-mtab", "--bind", str(names), "/etc/hosts"])
    run(["ip", "link", "set", "lo", "up"])
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))


def keep_niceness() -> None:
    """Makes the caller's `nice` count for every session in the sandbox.

    Linux may share the processor out among sessions first, where a process's own niceness has no effect, and daemons
    start sessions of their own. The caller's session is left alone.
    """
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if os.getsid(int(process.name)) != os.getsid(0):
                (process / "autogroup").write_text(str(os.nice(0)))
