"""Runs the programs that configure the network. Unlike Mininet's own calls, these notice a failure."""

import subprocess
from collections.abc import Iterable, Sequence


class SetupError(Exception):
    """The network cannot be built. The message is one line for the user."""


def run(command: Sequence[str], lines: Iterable[str] = (), inside_pid: int | None = None) -> str:
    """Feeds the lines to a command, in the network namespace of a process if one is given, and returns its output."""
    enter = [] if inside_pid is None else ["nsenter", f"--net=/proc/{inside_pid}/ns/net"]
    done = subprocess.run(
        [*enter, *command], input="".join(f"{line}\n" for line in lines), capture_output=True, text=True
    )
    if done.returncode != 0:
        raise SetupError(f"{command[0]} failed: {' '.join(done.stderr.split())}")
    return done.stdout
