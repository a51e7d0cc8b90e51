"""Measures a real link of a real Open vSwitch."""

import json
import statistics
import sys

import pytest

import star
from star import BUFFER_PACKETS, HIGH, LOW, MIDDLE, OTHER, RATE_BPS

Arrivals = list[tuple[int | str, float]]
PACKET_SECONDS = 1500 * 8 / RATE_BPS


@pytest.fixture(scope="module", params=[0.5, 0.1, 0.75])
def other_share(request: pytest.FixtureRequest) -> float:
    return float(request.param)


@pytest.fixture(scope="module")
def seen(root_and_open_vswitch: None, other_share: float) -> dict[str, Arrivals]:
    done = star.run([sys.executable, "-B", str(star.HERE / "measure_link.py")], other_share=other_share)
    assert done.returncode == 0, done.stderr
    measured: dict[str, Arrivals] = json.loads(done.stdout)
    return measured


def from_first_high(arrivals: Arrivals) -> list[int | str]:
    """The high frames were queued last, so from here on every queue has all of its frames."""
    kinds = [kind for kind, _ in arrivals]
    return kinds[kinds.index(HIGH):]


def usual_gap_seconds(arrivals: Arrivals, over: int = 1) -> float:
    return statistics.median(later[1] - earlier[1] for earlier, later in zip(arrivals, arrivals[over:])) / over


def test_a_queue_is_served_only_once_those_above_it_are_empty(seen: dict[str, Arrivals]) -> None:
    order = [HIGH, MIDDLE, LOW]
    served = [kind for kind in from_first_high(seen["loaded"]) if isinstance(kind, int) and kind != OTHER]
    assert served.count(HIGH) == 100 and served.count(LOW) > 50
    assert served == sorted(served, key=order.index)


def test_other_traffic_gets_its_share_of_a_full_link(seen: dict[str, Arrivals], other_share: float) -> None:
    assert from_first_high(seen["loaded"])[:100].count(OTHER) == pytest.approx(100 * other_share, abs=3)


@pytest.mark.parametrize("side", ["merp alone", "other alone"])
def test_either_side_alone_has_the_whole_link(seen: dict[str, Arrivals], side: str) -> None:
    assert len(seen[side]) == 100
    assert usual_gap_seconds(seen[side]) == pytest.approx(PACKET_SECONDS, rel=0.02)


def test_discovery_passes_full_queues(seen: dict[str, Arrivals]) -> None:
    assert {"lldp", "arp"} <= set(from_first_high(seen["loaded"])[:50])


def test_the_rate_counts_ip_bytes(seen: dict[str, Arrivals]) -> None:
    # Each side keeps its own time, so single gaps are uneven while both send.
    assert usual_gap_seconds(seen["loaded"], over=20) == pytest.approx(PACKET_SECONDS, rel=0.02)
    # With its Ethernet header a packet this small would take 14% longer.
    assert usual_gap_seconds(seen["small"]) == pytest.approx(100 * 8 / RATE_BPS, rel=0.07)


def test_the_switch_fills_one_buffer_and_drops_the_tail(seen: dict[str, Arrivals]) -> None:
    assert BUFFER_PACKETS <= len(seen["overflow"]) <= BUFFER_PACKETS * 1.2
