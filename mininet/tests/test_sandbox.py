import json

import pytest

import star
from merp_testbed import plan
from merp_testbed.commands import SetupError

TCP_PROBE = """
ovs-ofctl -O OpenFlow13 add-flow s1 actions=normal
nsenter --net=$MERP_HOSTS/h1 /usr/bin/python3 -c '
import socket
server = socket.create_server(("h1", 0))
print(server.getsockname()[1], flush=True)
server.accept()[0].recv(1)' | nsenter --net=$MERP_HOSTS/h2 /usr/bin/python3 -c '
import socket
client = socket.create_connection(("h1", int(input())))
print(client.getsockopt(socket.IPPROTO_TCP, socket.TCP_CONGESTION, 16).rstrip(bytes(1)).decode())'
exit 7
"""


def test_hosts_connect_by_name_with_cubic_and_the_agent_gives_the_exit_status(root_and_open_vswitch: None) -> None:
    done = star.run(["sh", "-c", TCP_PROBE])
    assert (done.stdout, done.returncode) == ("cubic\n", 7), done.stderr


def test_nothing_is_built_in_the_callers_namespaces() -> None:
    pytest.importorskip("mininet.net")
    done = star.run(["true"], isolated=False)
    assert done.returncode == 1
    assert "only built in namespaces of its own" in done.stderr


def test_a_plan_of_another_version_is_refused() -> None:
    with pytest.raises(SetupError, match="version 1"):
        plan.parse(json.dumps(star.plan(["true"]) | {"version": 1}))


@pytest.mark.parametrize("text", ["", "[]", '{"version": 3}', '{"version": 3, "hosts": [{}]}'])
def test_a_malformed_plan_is_refused(text: str) -> None:
    with pytest.raises(SetupError, match="malformed"):
        plan.parse(text)
