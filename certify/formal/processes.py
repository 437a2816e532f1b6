"""Runs other programs so that a time limit or Ctrl-C ends them at once."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import IO

from certify.runtime.processes import child_process, output_of
from certify.verifier.verify import paced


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
    with child_process(command, cwd=folder, env=environment, pass_fds=descriptors, **pipes) as child:
        unfinished = b""
        for text in paced(output_of(child)):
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
