"""MERP's Mininet classes, `merp queues`, and senders that are told no rate, on real links."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest

pytest.importorskip("mininet.net")

from merp_mininet import MerpLink  # noqa: E402
from merp_mininet.onos import Onos  # noqa: E402
from merp_testbed import links  # noqa: E402
from merp_testbed.commands import SetupError  # noqa: E402
from merp_testbed.plan import Shaping  # noqa: E402
from own_network import HOME, JAR, MERP  # noqa: E402

ISOLATED = ["unshare", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]
ONOS = os.environ.get("MERP_ONOS_URL", "")
MBPS = {"ovs": 10, "bmv2": 4}


@pytest.fixture
def built(root_and_open_vswitch: None) -> None:
    if not JAR.exists():
        pytest.skip(f"needs {JAR.name}")


@pytest.fixture(params=list(MBPS))
def switch(request: pytest.FixtureRequest, built: None) -> str:
    if request.param == "bmv2" and shutil.which("simple_switch_grpc") is None:
        pytest.skip("needs simple_switch_grpc")
    return str(request.param)


def isolated(*command: str, net: bool = True) -> str:
    whole = [*ISOLATED, *(["--net"] if net else []), *command]
    done = subprocess.run(whole, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=400)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def network(*arguments: str, net: bool = True) -> Any:
    return json.loads(isolated(sys.executable, "-B", str(HOME / "mininet/tests/own_network.py"), *arguments, net=net))


def mn(switch: str, test: str, net: bool = True) -> Any:
    return network(
        "mn", f"--custom={HOME}/mininet/merp_custom.py", "--topo=tree,2", f"--link=merp,bw={MBPS[switch]}",
        "--switch=" + ("merp-ovs" if switch == "ovs" else "merp-bmv2,folder=/dev/shm"),
        "--controller=remote,port=6653", "--twait=0", f"--test={test}", net=net,
    )


def on_a_veth(script: str) -> str:
    """The interface is `near`, and nothing answers behind it at 10.0.0.2."""
    return isolated("bash", "-ec", f"""
        merp() {{ {shlex.join(MERP)} "$@"; }}
        ip link add near type veth peer name far
        sysctl -qw net.ipv6.conf.near.disable_ipv6=1 || true
        ip address add 10.0.0.1/24 dev near
        ip link set near up
        ip link set far up
        ip neighbour add 10.0.0.2 lladdr 02:00:00:00:00:02 dev near
        {script}""")


def test_mn_builds_a_network_that_schedules_a_transfer_and_survives_a_cut(switch: str) -> None:
    seen = mn(switch, "transfer")
    assert seen["flow"]["path"] == ["10.0.0.1", "s2", "s1", "s3", "10.0.0.4"]
    assert seen["flow"]["asr_bps"] == pytest.approx(MBPS[switch] * 1e6, rel=0.01)
    assert seen["seconds"] >= 0.69
    assert [f" ceil {MBPS[switch]}Mbit " in shown for shown in seen["queues"]] == [True, True]
    assert not seen["crosses_cut"]


@pytest.mark.skipif(ONOS != "http://127.0.0.1:8181", reason="needs MERP_ONOS_URL, of one node on loopback")
def test_mn_builds_a_network_that_onos_schedules(switch: str) -> None:
    subprocess.run([HOME / "merp", "onos", "install", f"--url={ONOS}"], check=True)
    seen = mn(switch, f"transfer,onos={ONOS}", net=False)
    print(seen)
    assert len(seen["flow"]["path"]) == 5
    assert seen["flow"]["asr_bps"] == pytest.approx(MBPS[switch] * 1e6, rel=0.01)
    assert not seen["crosses_cut"]
    assert not [device for device in Onos(ONOS).devices() if device.startswith("device:s")]


@pytest.mark.skipif("MERP_LONG_TESTS" not in os.environ, reason="needs MERP_LONG_TESTS")
@pytest.mark.parametrize("hosts", ["shaped", "unshaped"])
def test_senders_that_learn_do_as_well_as_those_that_are_told(switch: str, hosts: str) -> None:
    """A 3 s flow runs alone, and then beside a 16 s one. With a fair share it would take 3 s longer."""
    seen = network(switch, str(MBPS[switch]), "compare", hosts)
    print(seen)
    best = {name: min(times) for name, times in seen.items()}
    for name in ("alone", "short", "long"):
        assert best[f"learnt {name}"] < 1.15 * best[f"told {name}"], seen
    assert best["learnt short"] < best["learnt alone"] + 1, seen


def test_a_sender_reads_its_rate_from_the_shaper(built: None, tmp_path: Path) -> None:
    """At 1 Mbit/s the file takes 8 s, so it is given up before any of it is sent. At 10 Gbit/s it would be tried."""
    file = tmp_path / "file"
    file.write_bytes(bytes(1_000_000))
    said = on_a_veth(f"""
        tc qdisc add dev near root tbf rate 1Mbit burst 3000 limit 30000
        merp send 10.0.0.2:7000 {shlex.quote(str(file))} --deadline 5s --timeout 1s || echo status $?
        tc -s qdisc show dev near""")
    assert "status 3" in said
    sent = re.search(r"Sent (\d+) bytes", said)
    assert sent and int(sent[1]) < 1500, said


def test_merp_queues_sets_up_both_ends_as_the_link_class_does_and_undoes_it(built: None) -> None:
    lines = "\n".join(links.tc_lines("other", 30_000_000, Shaping(100, [[43, 47], [27], [11]], 0.5)))
    said = on_a_veth(f"""
        show() {{ echo ==; tc class show dev $1 | grep -v ' 1:4 ' | sed 's/leaf [^ ]* //' | sort; }}
        ip link add other type veth
        echo '{lines}' | tc -batch -
        merp queues --rate 30M --peers near
        ethtool -k far | grep ^tx-checksumming
        show other; show near; show far
        merp queues --remove near >/dev/null
        show near""")
    printed, expected, near, far, removed = said.split("==\n")
    assert printed.splitlines() == ["near: 30M", "far: 30M", "tx-checksumming: off"]
    assert " ceil 30Mbit " in expected
    assert (near, far, removed) == (expected, expected, "")


@pytest.mark.parametrize(
    "options, cause", [({"delay": "5ms"}, "has no delay"), ({"bw": 0}, "bw is a number"), ({"bw": "10M"}, "not '10M'")]
)
def test_a_link_refuses_what_it_cannot_do_before_it_makes_an_interface(options: dict[str, Any], cause: str) -> None:
    with pytest.raises(SetupError, match=cause):
        MerpLink(None, None, **options)
