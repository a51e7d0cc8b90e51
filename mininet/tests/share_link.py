"""Run at the prompt of a star of three hosts. Prints, as JSON, how TCP fares on the link to h3.

h1 sends bulk traffic to h3, first by TCP and then by MERP. Meanwhile h3 fetches a small page from h2 with curl, and
beside MERP h2 also sends to h3 with iperf3.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

PAGE_BYTES = 20_000
BULK_BYTES = 100_000_000
FETCHES = 3
SECONDS = 4
MERP_CLASS, OTHER_CLASS = "1:5", "1:3"


def on(host: int, command: str) -> list[str]:
    return ["nsenter", f"--net=/dev/shm/namespaces/h{host}", *command.split()]


def output(command: list[str]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, timeout=60).stdout


@contextmanager
def running(host: int, command: str) -> Iterator[None]:
    with subprocess.Popen(on(host, command), stdin=subprocess.DEVNULL, stdout=sys.stderr) as process:
        try:
            yield
        finally:
            process.kill()


def wait_until(what: str, condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 40
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"gave up waiting until {what}")
        time.sleep(0.05)


def wait_for_port(host: int, port: int) -> None:
    wait_until(f"h{host} listens on {port}", lambda: bool(output(on(host, f"ss -Hltun sport = {port}"))))


def sent_bytes(classid: str) -> int:
    """What one class of the link to h3 has carried."""
    words = output(f"tc -statistics class show dev s1-eth3 classid {classid}".split()).split()
    return int(words[words.index("Sent") + 1])


def wait_for_bulk(classid: str) -> None:
    """Long enough for TCP to have filled the queue."""
    before = sent_bytes(classid)
    wait_until("the bulk flow is under way", lambda: sent_bytes(classid) - before > 500_000)


def fetch_seconds() -> float:
    curl = on(3, "curl --silent --fail --noproxy * --output fetched --write-out %{time_total} http://h2:8000/page")
    seconds = statistics.median(float(output(curl)) for _ in range(FETCHES))
    assert Path("fetched").read_bytes() == Path("page").read_bytes()
    return seconds


def beside_tcp() -> dict[str, float]:
    with running(3, "iperf3 --server --port 5202"):
        wait_for_port(3, 5202)
        with running(1, "iperf3 --client h3 --port 5202 --time 60"):
            wait_for_bulk(OTHER_CLASS)
            return {"curl_beside_tcp_s": fetch_seconds()}


def beside_merp() -> dict[str, float]:
    with running(3, "merp receive --bind h3 --port 9000 --dir inbox"), running(3, "iperf3 --server"):
        wait_for_port(3, 9000)
        wait_for_port(3, 5201)
        with running(1, "merp send h3:9000 bulk"):
            wait_for_bulk(MERP_CLASS)
            curl_seconds = fetch_seconds()
            merp_before, start = sent_bytes(MERP_CLASS), time.monotonic()
            iperf = json.loads(output(on(2, f"iperf3 --client h3 --time {SECONDS} --json")))
            return {
                "curl_beside_merp_s": curl_seconds,
                "tcp_bps": iperf["end"]["sum_received"]["bits_per_second"],
                "merp_bps": 8 * (sent_bytes(MERP_CLASS) - merp_before) / (time.monotonic() - start),
            }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        Path("inbox").mkdir()
        Path("page").write_bytes(os.urandom(PAGE_BYTES))
        with open("bulk", "wb") as bulk:
            bulk.truncate(BULK_BYTES)
        with running(2, f"{sys.executable} -m http.server --bind 10.0.0.2 8000"):
            wait_for_port(2, 8000)
            json.dump(beside_tcp() | beside_merp(), sys.stdout)


if __name__ == "__main__":
    main()
