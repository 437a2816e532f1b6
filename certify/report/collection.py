"""Gathers the entries of a report, and holds them for Python."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

from certify.display import plain
from certify.errors import Abandoned, InputError
from certify.files import PathLike, write_atomically
from certify.report.entry import STATUS_LABELS, Entry, is_certificate
from certify.report.latex import latex_table
from certify.verifier.verify import without_success_word

EntryMaker = Callable[[float | None], Entry]
"""Takes the seconds that are left."""


def gather_entries(makers: Iterable[tuple[str, EntryMaker]], time_limit: float | None) -> list[Entry]:
    """One bad file does not stop the rest, and neither Ctrl-C nor the time limit loses what has been checked."""
    began, stopped = time.monotonic(), None
    entries: list[Entry] = []
    for name, make in makers:
        left = time_limit and time_limit - (time.monotonic() - began)
        if entries and left is not None and left <= 0:
            stopped = stopped or "the time limit was reached"
        try:
            entry = Entry(name, "incomplete", stopped) if stopped else make(left)
        except Abandoned:
            entry = Entry(name, "incomplete", stopped := "the time limit was reached")
        except InputError as error:
            entry = Entry(name, "unreadable", str(error))
        except KeyboardInterrupt:
            entry = Entry(name, "incomplete", stopped := "interrupted")
        entries.append(_harmless(entry))
    return entries


def _harmless(entry: Entry) -> Entry:
    """A file's name or text cannot forge a line, nor lend a failure the word of success."""
    name = plain(entry.name if entry.status == "verified" else without_success_word(entry.name))
    return replace(entry, name=name, reason=entry.reason and plain(without_success_word(entry.reason)))


class Report:
    """What `show` returns. A notebook displays its page."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries

    def __repr__(self) -> str:
        return f"Report({', '.join(f'{entry.name}: {STATUS_LABELS[entry.status]}' for entry in self._entries)})"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles from the notebook's.
        style = "width:100%;height:36em;border:1px solid #8884;resize:vertical"
        page = escape(self.html())
        return f'<div><iframe sandbox title="certify report" style="{style}" srcdoc="{page}"></iframe></div>'

    def html(self) -> str:
        """The whole report, as one page with no script and nothing to fetch."""
        from certify.report.page import html_page

        return html_page(self._entries)

    def latex(self) -> str:
        """Its table, for `booktabs` and `graphicx`."""
        return latex_table(self._entries)

    def to_json(self) -> list[dict[str, Any]]:
        """What `certify show --json` prints, with the `status` of each input."""
        return [entry.to_json() for entry in self._entries]

    def save(self, path: PathLike) -> None:
        """Writes the page to a file `.html`, or the table to a file `.tex`."""
        writers = {".html": self.html, ".htm": self.html, ".tex": self.latex}
        if (suffix := Path(path).suffix.lower()) not in writers:
            raise InputError(f"{path}: a report is saved as .html or .tex")
        if is_certificate(path):
            raise InputError(f"{path} is a certificate, and the report would overwrite it")
        write_atomically(path, writers[suffix]())
