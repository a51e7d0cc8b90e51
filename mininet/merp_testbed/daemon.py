"""A switch's process, which is started again whenever it is killed, if it is supervised."""

import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

from . import sandbox
from .commands import SetupError

START_SECONDS = 60
KILLED = (-signal.SIGKILL, -signal.SIGTERM, 128 + signal.SIGTERM)


class Daemon:
    """Keeps its process id beside its log, in NAME.pid for each of its switches."""

    def __init__(self, names: list[str], command: list[str], log: Path, is_ready: Callable[[int], bool]) -> None:
        """`is_ready` takes the process id, and says whether the ports are open."""
        self._names = names
        self._command = command
        self._log = log
        self._is_ready = is_ready
        self._process = self._launch()

    def supervise(self) -> None:
        """Returns once the ports are open."""
        self.await_ports()
        threading.Thread(target=self._revive, daemon=True).start()

    def stop(self) -> None:
        """Ends one that is not supervised."""
        self._process.kill()
        self._process.wait()

    def await_ports(self) -> None:
        give_up = time.monotonic() + START_SECONDS
        while not self._is_ready(self._process.pid):
            if self._process.poll() is not None or time.monotonic() > give_up:
                raise SetupError(f"switch {self._names[0]} did not start: {self._last_words()}")
            time.sleep(0.02)

    def _revive(self) -> None:
        """One that crashes stays down."""
        try:
            while self._process.wait() in KILLED:
                self._process = self._launch()
                sandbox.keep_niceness()
                self.await_ports()
            status = self._process.returncode
            raise SetupError(f"switch {self._names[0]} ended with status {status}: {self._last_words()}")
        except (SetupError, OSError) as problem:
            print(f"merp: {problem}", file=sys.stderr)

    def _launch(self) -> "subprocess.Popen[bytes]":
        with self._log.open("w") as log:
            # In a session of its own, so that Ctrl-C at the prompt does not reach it.
            process = subprocess.Popen(
                self._command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
            )
        for name in self._names:
            self._log.with_name(f"{name}.pid").write_text(str(process.pid))
        return process

    def _last_words(self) -> str:
        return " ".join(self._log.read_text(errors="replace").split())[-300:]
