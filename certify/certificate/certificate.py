"""A finished certificate, and how it is laid out in a file."""

import json
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from certify.codes.css import SIDES, Side
from certify.distance.interval import Distance
from certify.errors import InputError
from certify.files import PathLike, atomic_writer

FORMAT = "certify-certificate"
FIRST_VERSION = 1


class SpooledLog:
    """A log's chunks in a nameless temporary file, for logs that memory cannot hold."""

    def __init__(self, chunks: Iterable[str], folder: Path | None) -> None:
        try:
            self._file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115 (closed with this object)
            weakref.finalize(self, self._file.close)
            self._file.writelines(chunk.encode() + b"\n" for chunk in chunks)
            self._file.flush()
        except OSError as error:
            raise InputError(f"cannot write the log in {folder or tempfile.gettempdir()}: {error.strerror}") from error

    def __iter__(self) -> Iterator[str]:
        self._file.seek(0)
        return (line.decode().rstrip() for line in self._file)


class Certificate:
    """What `prove` returns: claims with their evidence, which nobody has verified yet.

    `complete` says whether the run reached all that was asked of it. `distance` is None when k = 0.
    """

    def __init__(
        self, parts: dict[str, Any], logs: dict[Side, Iterable[str]], distance: Distance | None, complete: bool
    ) -> None:
        self._parts: dict[str, Any] = {"format": FORMAT, "version": FIRST_VERSION} | parts
        self._logs = logs
        self.n: int = parts["code"]["n"]
        self.k: int = parts["code"]["k"]
        self.distance = distance
        self.complete = complete

    def __repr__(self) -> str:
        return f"Certificate({self.parameters})"

    @property
    def parameters(self) -> str:
        """`[[n,k,d]]`, or `[[n,k]]` with whatever is known of d."""
        if self.distance is not None and self.distance.exact:
            return f"[[{self.n},{self.k},{self.distance.lower}]]"
        known = "no distance" if self.distance is None else self.distance.describe()
        return f"[[{self.n},{self.k}]] with {known}"

    def is_weaker_than(self, other: dict[str, Any]) -> bool:
        """Whether another certificate is about the same checks, and claims a bound that this one does not reach."""
        if self.distance is None or other["distance"] is None:
            return False
        if any(other["code"][key] != self._parts["code"][key] for key in ("n", "sha256")):
            return False
        ours, theirs = self._parts["distance"], other["distance"]
        return any(
            ours[side]["lower"] < theirs[side]["lower"] or ours[side]["upper"] > theirs[side]["upper"] for side in SIDES
        )

    def to_json(self) -> dict[str, Any]:
        """A copy of the whole certificate, as docs/format.md describes it."""
        document: dict[str, Any] = json.loads("".join(self._text()))
        return document

    def save(self, path: PathLike) -> None:
        """Writes the certificate atomically."""
        with atomic_writer(path) as file:
            file.writelines(text.encode() for text in self._text())

    def _text(self) -> Iterator[str]:
        yield "{\n"
        for key, value in self._parts.items():
            yield f'"{key}": {json.dumps(value, separators=(",", ":"))},\n'
        for opening, side in zip(('"log": {', "],\n"), SIDES, strict=True):
            yield f'{opening}"{side}": [\n'
            separator = ""
            for chunk in self._logs.get(side, ()):
                yield f'{separator}"{chunk}"'
                separator = ",\n"
            yield "\n" if separator else ""
        yield "]}\n}\n"
