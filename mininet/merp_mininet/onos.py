"""Registers a switch with an ONOS, over its REST API."""

import base64
import http.client
import json
import os
import socket
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable, Collection

from merp_testbed.commands import SetupError

REST_PORT = 8181
PROBE_SECONDS = 5
ANSWER_SECONDS = 60
SETTLE_SECONDS = 20
HANG_UP_SECONDS = 1
CONFIGURATION = "network/configuration"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Onos:
    def __init__(self, url: str) -> None:
        self._place = urllib.parse.urlsplit(url)
        if self._place.scheme not in ("http", "https") or not self._place.hostname:
            raise SetupError(f"onos= takes a URL such as http://127.0.0.1:{REST_PORT}, or off, not {url!r}")
        self.url = url.rstrip("/")

    @classmethod
    def at(cls, address: str) -> "Onos | None":
        """The ONOS on a controller's machine, if there is one. No login is sent to find that out."""
        onos = cls(f"http://{address}:{REST_PORT}")
        try:
            DIRECT.open(f"{onos.url}/onos/v1/cluster", timeout=PROBE_SECONDS).close()
        except urllib.error.HTTPError as refusal:
            return onos if refusal.code == 401 else None
        except (OSError, http.client.HTTPException):
            return None
        return onos

    def facing_address(self) -> str:
        """This machine's address on the way to ONOS."""
        with socket.socket(type=socket.SOCK_DGRAM) as route:
            route.connect((self._place.hostname, self._place.port or REST_PORT))
            return str(route.getsockname()[0])

    def runs_merp(self) -> bool:
        listed = json.loads(self._ask("GET", "applications"))["applications"]
        return any(app["name"] == "org.merp" and app["state"] == "ACTIVE" for app in listed)

    def register(self, name: str, address: str, ports: dict[int, tuple[str, int]]) -> None:
        """Each port has its interface's name and its speed in Mbit/s."""
        basic = basics(name) | {"managementAddress": address}
        described = {
            str(number): {"number": number, "name": interface, "enabled": True, "type": "copper", "speed": speed}
            for number, (interface, speed) in ports.items()
        }
        self._ask("POST", CONFIGURATION, {"devices": {device_id(name): {"basic": basic, "ports": described}}})

    def forget(self, names: list[str]) -> None:
        """For switches that have ended. The order matters: ONOS cannot list a device whose configuration is gone."""
        devices = {device_id(name) for name in names}
        # ONOS purges a device's rules when it misses it, and only while the configuration asks for that.
        wait_until(lambda: not any(self._known(devices).values()))
        # Without its address ONOS hangs up, and does not bring a deleted device back. Nothing shows when it has.
        self._ask("POST", CONFIGURATION, {"devices": {device_id(name): {"basic": basics(name)} for name in names}})
        time.sleep(HANG_UP_SECONDS)
        if not wait_until(lambda: self._delete("devices", self._known(devices)) == 0):
            raise SetupError(f"ONOS at {self.url} does not delete them")
        self._delete(f"{CONFIGURATION}/devices", devices)

    def devices(self) -> dict[str, bool]:
        """Those that ONOS has, and whether each is available."""
        return {device["id"]: device["available"] for device in json.loads(self._ask("GET", "devices"))["devices"]}

    def _known(self, devices: set[str]) -> dict[str, bool]:
        return {device: available for device, available in self.devices().items() if device in devices}

    def _delete(self, path: str, devices: Collection[str]) -> int:
        for device in devices:
            self._ask("DELETE", f"{path}/{urllib.parse.quote(device, safe=':')}")
        return len(devices)

    def _ask(self, method: str, path: str, body: object = None) -> bytes:
        login = f"{os.environ.get('MERP_ONOS_USER', 'onos')}:{os.environ.get('MERP_ONOS_PASSWORD', 'rocks')}"
        request = urllib.request.Request(
            f"{self.url}/onos/v1/{path}",
            None if body is None else json.dumps(body).encode(),
            {"Content-Type": "application/json", "Authorization": f"Basic {base64.b64encode(login.encode()).decode()}"},
            method=method,
        )
        try:
            with DIRECT.open(request, timeout=ANSWER_SECONDS) as answer:
                # ONOS answers 207 when it has taken only a part of a configuration.
                if answer.status == 207:
                    raise SetupError(f"ONOS at {self.url} refused a part of {path}: {answer.read(300)!r}")
                return bytes(answer.read())
        except urllib.error.HTTPError as refusal:
            if method == "DELETE" and refusal.code == 404:
                return b""
            hint = "; set MERP_ONOS_USER and MERP_ONOS_PASSWORD" if refusal.code in (401, 403) else ""
            raise SetupError(f"ONOS at {self.url} answered {refusal.code} to {method} {path}{hint}") from refusal
        except (OSError, http.client.HTTPException) as silence:
            raise SetupError(f"ONOS at {self.url} does not answer: {silence}") from silence


def device_id(name: str) -> str:
    return f"device:{name}"


def basics(name: str) -> dict[str, object]:
    return {"name": name, "driver": "merp-bmv2", "pipeconf": "org.merp.v1model", "purgeOnDisconnection": True}


def wait_until(done: Callable[[], bool]) -> bool:
    give_up = time.monotonic() + SETTLE_SECONDS
    while not done():
        if time.monotonic() > give_up:
            return False
        time.sleep(0.2)
    return True
