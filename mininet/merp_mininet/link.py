"""A link with a rate, MERP's queues, and no offloads."""

from typing import Any

from mininet.link import Intf, Link, TCIntf

from merp_testbed import links
from merp_testbed.commands import SetupError, run
from merp_testbed.plan import Shaping

QUEUE_DSCPS = [[43, 47], [27], [11]]
DEFAULTS = {"bw": 10, "max_queue_size": 100, "other_share": 0.5}
RANGES = {"bw": (0.1, 10_000), "max_queue_size": (1, 1_000_000), "other_share": (0.01, 0.99)}
NOT_OFFERED = ("delay", "jitter", "loss", "use_hfsc", "use_tbf", "enable_ecn", "enable_red")


def checked(params: dict[str, Any]) -> dict[str, float]:
    """The queues' options among a link's, with the defaults of those that are missing."""
    for name in NOT_OFFERED:
        if params.get(name):
            raise SetupError(f"a MERP link has no {name}; it takes {', '.join(DEFAULTS)}")
    options = {name: default if params.get(name) is None else params[name] for name, default in DEFAULTS.items()}
    for name, (least, most) in RANGES.items():
        if not isinstance(options[name], (int, float)) or not least <= options[name] <= most:
            raise SetupError(f"a MERP link's {name} is a number from {least} to {most}, not {options[name]!r}")
    return options


class MerpIntf(TCIntf):
    """It is a TCIntf because Mininet configures those again after Open vSwitch has removed their queues."""

    _applied: dict[str, float] | None = None
    _silent = False

    def config(self, **params: Any) -> Any:
        """Options that are left out stay as they are."""
        options = checked(self.params | params)
        self.params.update(options)
        result = Intf.config(self, **params)
        queues = run(["tc", "qdisc", "show", "dev", self.name, "root"], (), self.node.pid).split()
        if options != self._applied or queues[1:3] != ["htb", "1:"]:
            if queues[2:3] not in ([], ["0:"]):
                run(["tc", "qdisc", "delete", "dev", self.name, "root"], (), self.node.pid)
            links.disable_offloads([self.name], self.node.pid)
            shaping = Shaping(int(options["max_queue_size"]), QUEUE_DSCPS, options["other_share"])
            links.shape({self.name: round(options["bw"] * 1e6)}, shaping, self.node.pid)
            self._applied = options
            if self._silent:
                links.silence(self.name, True, self.node.pid)
        return result

    def ifconfig(self, *args: str) -> Any:
        """BMv2 stops reading all its ports when one of them is taken down, so its cable only goes silent."""
        if args == ("down",) and any(getattr(end.node, "needs_ports_up", False) for end in self._ends()):
            links.silence(self.name, True, self.node.pid)
            self._silent = True
            return ""
        if args == ("up",) and self._silent:
            links.silence(self.name, False, self.node.pid)
            self._silent = False
        return super().ifconfig(*args)

    def _ends(self) -> list[Intf]:
        return [self.link.intf1, self.link.intf2] if self.link else [self]


class MerpLink(Link):
    """Takes `bw` in Mbit/s, `max_queue_size` in packets for each queue, and `other_share`."""

    def __init__(self, *args: Any, **params: Any) -> None:
        # Before there is an interface to leave behind.
        checked(params)
        super().__init__(*args, **params | {"cls1": MerpIntf, "cls2": MerpIntf})
