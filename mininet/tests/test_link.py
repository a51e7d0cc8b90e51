"""Measures a real link of a real Open vSwitch."""

import json
import statistics
import sys

import pytest

import star
from star import BUFFER_PACKETS, HIGH, LOW, MIDDLE, OTHER, RATE_BPS

Arrivals = list[tuple[int | str, float]]


@pytest.fixture(scope="module")
def seen(root_and_open_vswitch: None) -> dict[str, Arrivals]:
    done = star.run([sys.executable, "-B", str(star.HERE / "measure_link.py")])
    assert done.returncode == 0, done.stderr
    measured: dict[str, Arrivals] = json.loads(done.stdout)
    return measured


def from_first_high(arrivals: Arrivals) -> list[int | str]:
    """The high frames were queued last, so from here on every queue has all of its frames."""
    kinds = [kind for kind, _ in arrivals]
    return kinds[kinds.index(HIGH):]


def usual_gap_seconds(arrivals: Arrivals) -> float:
    return statistics.median(later[1] - earlier[1] for earlier, later in zip(arrivals, arrivals[1:]))


def test_a_queue_is_served_only_once_those_above_it_are_empty(seen: dict[str, Arrivals]) -> None:
    order = [HIGH, MIDDLE, LOW]
    served = [kind for kind in from_first_high(seen["loaded"]) if isinstance(kind, int) and kind != OTHER]
    assert served.count(HIGH) == 100 and served.count(LOW) > 50
    assert served == sorted(served, key=order.index)


def test_other_traffic_gets_a_small_share_of_a_full_link(seen: dict[str, Arrivals]) -> None:
    assert 6 <= from_first_high(seen["loaded"])[:200].count(OTHER) <= 20


def test_discovery_passes_full_queues(seen: dict[str, Arrivals]) -> None:
    assert "lldp" in from_first_high(seen["loaded"])[:50]


def test_the_rate_counts_ip_bytes(seen: dict[str, Arrivals]) -> None:
    assert usual_gap_seconds(seen["loaded"]) == pytest.approx(1500 * 8 / RATE_BPS, rel=0.02)
    # With its Ethernet header a packet this small would take 14% longer.
    assert usual_gap_seconds(seen["small"]) == pytest.approx(100 * 8 / RATE_BPS, rel=0.07)


def test_the_switch_fills_one_buffer_and_drops_the_tail(seen: dict[str, Arrivals]) -> None:
    assert BUFFER_PACKETS <= len(seen["overflow"]) <= BUFFER_PACKETS * 1.2
