"""Makes a veth behave like a link: a line rate shared by weight, three strict-priority queues, and real frame sizes."""

from .commands import run
from .plan import Shaping

PACKET_BYTES = 1500
ETHERNET_HEADER_BYTES = 14

TIMER_SLACK_SECONDS = 100e-6
"""A token bucket holds at least this much of the rate: what the link needs to catch up after a late kernel timer."""

BURST_PACKETS = 4
BURST_SECONDS = 500e-6
"""It holds this many packets, if they take no longer than this. A packet that has to wait costs a timer."""

DISCOVERY_SHARE = 0.01
DISCOVERY_ETHERTYPES = (0x88CC, 0x8942, 0x0806)
"""LLDP, its broadcast form, and ARP."""

LINK_CLASS = "1:1"
DISCOVERY_CLASS = "1:2"
OTHER_CLASS = "1:3"
MERP_CLASS = "1:5"

VOID_CLASS = "1:4"
VOID_FILTER = "parent 1: prio 1"
"""The class has no room, and the filter, which only a silenced interface has, goes before all others."""


def queue_class(rank: int) -> str:
    """The HTB class of a strict-priority queue; rank 0 is served first."""
    return f"1:1{rank}"


def disable_offloads(interfaces: list[str], inside_pid: int | None = None) -> None:
    """Do it before a switch opens them: libpcap would size its ring for merged segments, and hold few frames."""
    for interface in interfaces:
        # A userspace switch forwards frames as it reads them, so checksums must be filled in and segments cut.
        run(["ethtool", "-K", interface, "tx", "off", "rx", "off", "tso", "off", "gso", "off"], (), inside_pid)


def shape(rates_bps: dict[str, int], shaping: Shaping, inside_pid: int | None = None) -> None:
    """Shapes what leaves these interfaces, which are all in one namespace, each to its own rate."""
    # Without this TCP still hands the queue bundles of segments, which leave as one burst.
    run(["ip", "-batch", "-"], (f"link set {interface} gso_max_segs 1" for interface in rates_bps), inside_pid)
    lines = (line for interface, rate in rates_bps.items() for line in tc_lines(interface, rate, shaping))
    run(["tc", "-batch", "-"], lines, inside_pid)


def silence(interface: str, silent: bool, inside_pid: int) -> None:
    """Has a shaped interface drop all that it is given, or stop doing so. The agent's class Ports does the same."""
    place = f"dev {interface} {VOID_FILTER}"
    add = f"filter add {place} protocol all u32 match u32 0 0 flowid {VOID_CLASS}"
    # Adding first makes it harmless to restore an interface that is not silent.
    run(["tc", "-batch", "-"], [add] if silent else [add, f"filter delete {place}"], inside_pid)


def tc_lines(interface: str, rate: int, shaping: Shaping) -> list[str]:
    """HTB serves classes that are within their own rate first, and then lends the link's in order of `prio`.

    Discovery, other traffic and MERP each own a share, which nothing can take from them, and borrow what the others
    leave. The priority queues are inside MERP's class and own next to no rate. So they only borrow, from MERP's share
    and then from the link, which makes their order strict.

    The Java class LinkQueues does the same for `merp switch`.
    """
    burst = PACKET_BYTES * min(BURST_PACKETS, int(rate / 8 * BURST_SECONDS / PACKET_BYTES))
    bucket = max(1, round(rate / 8 * TIMER_SLACK_SECONDS), burst)
    dev = f"dev {interface}"

    def htb(parent: str, classid: str, share: float) -> str:
        own = f"rate {max(8, round(rate * share))}bit burst {max(1, round(bucket * share))}"
        limits = f"ceil {rate}bit cburst {bucket} quantum {PACKET_BYTES}"
        return f"class add {dev} parent {parent} classid {classid} htb {own} {limits}"

    def leaf(parent: str, classid: str, share: float, prio: int, packets: int = shaping.buffer_packets) -> list[str]:
        return [f"{htb(parent, classid, share)} prio {prio}", f"qdisc add {dev} parent {classid} pfifo limit {packets}"]

    shared = 1 - DISCOVERY_SHARE
    lines = [
        f"qdisc add {dev} root handle 1: stab overhead -{ETHERNET_HEADER_BYTES} htb default {OTHER_CLASS[2:]}",
        htb("1:", LINK_CLASS, 1),
        htb(LINK_CLASS, MERP_CLASS, shared * (1 - shaping.other_share)),
        *leaf(LINK_CLASS, DISCOVERY_CLASS, DISCOVERY_SHARE, 0),
        *leaf(LINK_CLASS, OTHER_CLASS, shared * shaping.other_share, len(shaping.queue_dscps) + 1),
        *leaf(LINK_CLASS, VOID_CLASS, 0, 0, packets=0),
    ]
    for rank, dscps in enumerate(shaping.queue_dscps):
        lines += leaf(MERP_CLASS, queue_class(rank), 0, rank + 1)
        lines += [
            f"filter add {dev} parent 1: prio 2 protocol ip u32 match ip tos {dscp << 2:#x} 0xfc"
            f" flowid {queue_class(rank)}"
            for dscp in dscps
        ]
    for prio, ethertype in enumerate(DISCOVERY_ETHERTYPES, start=3):
        lines.append(
            f"filter add {dev} parent 1: prio {prio} protocol {ethertype:#x} u32 match u32 0 0 flowid {DISCOVERY_CLASS}"
        )
    return lines
