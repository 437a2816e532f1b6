"""Results go to standard output, messages and progress to standard error. Users' text is never markup."""

from __future__ import annotations

import os
import sys
import time
from typing import TYPE_CHECKING, Self, TextIO

from certify.display import plain
from certify.durations import format_duration

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress

QUIET_SECONDS = 0.5
FIRST_PLAIN_LINE_SECONDS = 3.0
PLAIN_LINE_SECONDS = 30.0
PIPED_WIDTH = 200
USUAL_WIDTH = 80


def _console(stderr: bool) -> Console:
    from rich.console import Console

    width = None if (sys.stderr if stderr else sys.stdout).isatty() else PIPED_WIDTH
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def results() -> Console:
    return _console(stderr=False)


def messages() -> Console:
    return _console(stderr=True)


def say(text: object) -> None:
    """A message, on one line or wrapped between words."""
    _write(plain(text), sys.stderr)


def tell(*lines: object) -> None:
    """Lines of a result, each wrapped between words on a terminal."""
    for line in lines:
        _write(plain(line), sys.stdout)


def _write(line: str, stream: TextIO) -> None:
    print(wrap(line, _columns(stream)) if stream.isatty() else line, file=stream, flush=True)


def _columns(terminal: TextIO) -> int:
    try:
        return os.get_terminal_size(terminal.fileno()).columns or USUAL_WIDTH
    except (OSError, ValueError):
        return USUAL_WIDTH


def wrap(line: str, width: int) -> str:
    """No word, path or hash is broken. Later lines are indented, so that none can pass for a result of its own."""
    if len(line) <= width:
        return line
    import textwrap

    indent = " " * (len(line) - len(line.lstrip(" ")) + 4)
    return textwrap.fill(line, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


class ProgressLine:
    """A bar on a terminal, and a plain line now and then anywhere else. Quick jobs show neither."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._due = time.monotonic() + (QUIET_SECONDS if self._on_terminal else FIRST_PLAIN_LINE_SECONDS)
        self._bar: Progress | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def clear(self) -> None:
        """Removes the bar until the next update."""
        if self._bar is not None:
            self._bar.stop()
            self._bar = None

    def update(self, description: str, fraction: float | None = None, seconds_left: float | None = None) -> None:
        if time.monotonic() < self._due:
            return
        figures = [] if fraction is None else [f"{fraction:.0%}"]
        if seconds_left is not None:
            figures.append(f"about {format_duration(seconds_left)} left")
        if self._on_terminal:
            self._draw(plain(description), fraction, ", ".join(figures))
        else:
            self._due = time.monotonic() + PLAIN_LINE_SECONDS
            say(", ".join([description, *figures]))

    def _draw(self, description: str, fraction: float | None, figures: str) -> None:
        if self._bar is None:
            from rich.progress import BarColumn, Progress, TextColumn
            from rich.table import Column

            self._bar = Progress(
                # On a narrow terminal the description wraps, and the figures stay whole.
                TextColumn("{task.description}", markup=False, table_column=Column(overflow="ellipsis")),
                BarColumn(bar_width=12, table_column=Column(no_wrap=True)),
                TextColumn("{task.fields[figures]}", markup=False),
                console=messages(),
                transient=True,
                redirect_stdout=False,
                refresh_per_second=4,
            )
            self._bar.add_task("", total=1, figures="")
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], description=description, completed=fraction or 0, figures=figures)
