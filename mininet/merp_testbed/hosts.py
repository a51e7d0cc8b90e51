"""Sets up each host's IP stack."""

from .commands import run
from .plan import Host

SUBNET = "10.0.0.0/8"

TCP_ROUTE = "congctl cubic initcwnd 10 rto_min 10ms"
"""Set on the route, because a namespace may not be allowed to change the default congestion control."""

TCP_SYSCTLS = (
    "net.ipv4.tcp_no_metrics_save=1",
    "net.ipv4.tcp_sack=1",
    "net.ipv4.tcp_timestamps=1",
    "net.ipv4.tcp_slow_start_after_idle=0",
)


def silence_ipv6(inside_pid: int | None = None) -> None:
    """Keeps router and neighbour discovery off the links that a namespace gets from now on."""
    run(["sysctl", "--ignore", "net.ipv6.conf.default.disable_ipv6=1"], (), inside_pid)


def configure(host: Host, interface: str, peers: list[Host], pid: int) -> None:
    """Neighbours are static, so that no completion time includes ARP and none depends on the controller for it."""
    run(["sysctl", *TCP_SYSCTLS], (), pid)
    lines = [f"route replace {SUBNET} dev {interface} src {host.ip} {TCP_ROUTE}"]
    lines += [f"neighbour replace {peer.ip} lladdr {peer.mac} dev {interface}" for peer in peers if peer != host]
    run(["ip", "-batch", "-"], lines, pid)
