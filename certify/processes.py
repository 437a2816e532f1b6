"""Starts other programs so that none of them outlives the work that it was started for."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

# Its input ends when this process does, even by SIGKILL. It then kills its own group, which holds the child.
_GUARD = ["/bin/sh", "-c", "read nothing; kill -s KILL 0"]


@contextmanager
def child_process(command: Sequence[str | os.PathLike[str]], **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    """The child and its own children end with the block. They do not get the terminal's Ctrl-C."""
    silent = subprocess.DEVNULL
    with (
        subprocess.Popen(_GUARD, stdin=subprocess.PIPE, stdout=silent, stderr=silent, process_group=0) as guard,
        subprocess.Popen(command, process_group=guard.pid, **options) as child,
    ):
        try:
            yield child
        finally:
            os.killpg(guard.pid, signal.SIGKILL)


def python_command(module: str, function: str, *arguments: str) -> list[str]:
    """Calls a function of this package in a new Python, which finds the same modules as this one."""
    count = len(arguments) + 1
    script = f"import sys; sys.path[:] = sys.argv[{count}:]; import {module}; {module}.{function}(*sys.argv[1:{count}])"
    return [sys.executable, "-P", "-c", script, *arguments, *sys.path]
