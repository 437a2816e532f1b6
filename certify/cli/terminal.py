"""Results go to standard output, messages and progress to standard error. Users' text is never markup."""

from __future__ import annotations

import math
import sys
import time
import unicodedata
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress

QUIET_SECONDS = 0.5
FIRST_PLAIN_LINE_SECONDS = 3.0
PLAIN_LINE_SECONDS = 30.0
PIPED_WIDTH = 200
_UNITS = (("years", 365.25 * 86400), ("days", 86400.0), ("h", 3600.0), ("min", 60.0))


def plain(text: object) -> str:
    """The text with its control characters spelled out, so that it cannot move the cursor or forge a line."""
    return "".join(
        ascii(character)[1:-1] if unicodedata.category(character) in ("Cc", "Cf", "Cs", "Zl", "Zp") else character
        for character in str(text)
    )


def _console(stderr: bool) -> Console:
    from rich.console import Console

    width = None if (sys.stderr if stderr else sys.stdout).isatty() else PIPED_WIDTH
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def results() -> Console:
    return _console(stderr=False)


def messages() -> Console:
    return _console(stderr=True)


def say(text: object) -> None:
    print(plain(text), file=sys.stderr, flush=True)


def format_duration(seconds: float) -> str:
    if not math.isfinite(seconds):
        return "forever"
    for unit, length in _UNITS:
        if seconds >= 2 * length:
            count = seconds / length
            return f"{count:.1f} {unit}" if count < 10 else f"{count:.3g} {unit}"
    return f"{seconds:.1f} s" if seconds < 10 else f"{seconds:.0f} s"


class ProgressLine:
    """A bar on a terminal, and a plain line now and then anywhere else. Quick jobs show neither."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._due = time.monotonic() + (QUIET_SECONDS if self._on_terminal else FIRST_PLAIN_LINE_SECONDS)
        self._bar: Progress | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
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

            self._bar = Progress(
                TextColumn("{task.description}", markup=False),
                BarColumn(bar_width=20),
                TextColumn("{task.fields[figures]}", markup=False),
                console=messages(),
                transient=True,
                redirect_stdout=False,
                refresh_per_second=4,
            )
            self._bar.add_task("", total=1, figures="")
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], description=description, completed=fraction or 0, figures=figures)
