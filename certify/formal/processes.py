"""Runs other programs so that a time limit or Ctrl-C ends them at once."""

from __future__ import annotations

import itertools
import os
import selectors
import subprocess
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import IO

from certify.processes import child_process
from certify.verifier.verify import Run, paced


def run_program(
    command: Sequence[str | Path],
    on_line: Callable[[str], None],
    *,
    folder: Path | None = None,
    variables: Mapping[str, str] | None = None,
    files: Sequence[IO[bytes]] = (),
) -> int:
    """Passes on each line that the program prints, and returns its exit status. None of its children outlives it."""
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    environment = {**os.environ, **(variables or {})}
    descriptors = [file.fileno() for file in files]
    with (
        child_process(command, cwd=folder, env=environment, pass_fds=descriptors, **pipes) as child,
        selectors.DefaultSelector() as selector,
    ):
        assert child.stdout is not None
        selector.register(child.stdout, selectors.EVENT_READ)
        unfinished = b""
        for _ in paced(itertools.count()):
            if not selector.select(Run.POLL_SECONDS):
                continue
            text = os.read(child.stdout.fileno(), 1 << 16)
            if not text:
                break
            *lines, unfinished = (unfinished + text).split(b"\n")
            for line in lines:
                on_line(line.decode(errors="replace"))
        if unfinished:
            on_line(unfinished.decode(errors="replace"))
        return child.wait()


def name_for_child(file: IO[bytes]) -> str:
    """The path of an open file, in a program that was started with it among `files`."""
    file.flush()
    file.seek(0)
    return f"/dev/fd/{file.fileno()}"
