"""A finished certificate, and how it is laid out in a file."""

import json
import os
import tempfile
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from certify.algebra.words import Matrix
from certify.codes.css import SIDES
from certify.display import card
from certify.doubts import noted_doubts
from certify.errors import InputError
from certify.files import PathLike, atomic_writer
from certify.interval import Distance, Interval
from certify.prover.claims.stated import StatedClaims
from certify.prover.parameters import format_parameters
from certify.prover.witness import Witness, lightest_witness

FORMAT = "certify-certificate"
_BLOCK_BYTES = 1 << 22

Logs = Mapping[str, Iterable[str]] | list[Iterable[str]]
"""The chunks of each side in versions 1 and 2 of the format, and of each search in version 3."""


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
        """Each reader keeps its own place, since threads and forks share that of the file."""
        offset, unfinished = 0, b""
        while block := os.pread(self._file.fileno(), _BLOCK_BYTES, offset):
            offset += len(block)
            *lines, unfinished = (unfinished + block).split(b"\n")
            yield from (line.decode() for line in lines)

    def __reduce__(self) -> tuple[Any, ...]:
        return SpooledLog, (list(self), None)


class Certificate:
    """What `prove` returns: claims with their evidence, which nobody has verified yet.

    An attribute that does not apply, or was not asked for, is None.

    - `kind`, `parameters`: such as "css" and "[[7,1,3]]". The sizes are `n`, `k` and `gauge_qubits`, or for a circuit
      `detectors`, `observables` and `faults`.
    - `distance`: a `Distance`, or None when k = 0. `width`, `logical_class` and `flipping` are each an `Interval`.
    - `count`, `count_is_exact`: a number, or for a CSS code one each under "x" and "z"; and whether there are no more.
    - `complete`: whether the run reached all that was asked of it. `warnings`: why the result may mislead.
    - `witness`: the lightest logical found, as the tuple of its qubits, bits or faults. Where they apply, it has a
      `side`, a `pauli` string, what its `faults` flip, their `observables`, and from the unchecked notes their `kinds`,
      their `data_qubits` and `through_time`. `witnesses` has those of "class" and "flipping".
    """

    def __init__(
        self,
        parts: dict[str, Any],
        logs: Logs,
        complete: bool,
        shortfalls: Sequence[str] = (),
        faults: Matrix | None = None,
    ) -> None:
        """`parts` holds every key of the document but `format` and `log`. `faults` are those that it packs.

        `shortfalls` say why a claim that was asked for is missing or weaker.
        """
        self._parts: dict[str, Any] = {"format": FORMAT} | parts
        self._logs = logs
        self.kind: str = parts.get("kind", "css")
        self.n: int | None = parts["code"].get("n")
        self.k: int | None = parts["code"].get("k")
        self.gauge_qubits: int | None = parts["code"].get("gauge_qubits")
        self.detectors: int | None = parts["code"].get("detectors")
        self.observables: int | None = parts["code"].get("observables")
        self.faults: int | None = parts["code"].get("count")
        self.complete = complete
        intervals = [Interval(bound["lower"], bound["upper"]) for bound in self._bounds(parts)]
        self.distance: Distance | None = None
        if len(intervals) == 2:
            self.distance = Distance.of_sides(*intervals)
        elif intervals:
            self.distance = Distance(intervals[0].lower, intervals[0].upper)
        self.shortfalls = tuple(shortfalls)
        self.doubts = noted_doubts(parts)
        self.warnings = self.doubts + self.shortfalls
        self._claims = StatedClaims(self.kind, parts, faults)
        self.width = self._claims.intervals.get("width")
        self.logical_class = self._claims.intervals.get("class")
        self.flipping = self._claims.intervals.get("flipping")
        self.count, self.count_is_exact = self._claims.count, self._claims.count_is_exact

    @staticmethod
    def _bounds(document: Mapping[str, Any]) -> list[dict[str, Any]]:
        """One for each side of a CSS code, or else just one; none when k = 0."""
        claim = document["distance"]
        if claim is None:
            return []
        return [claim] if "lower" in claim else [claim[side] for side in SIDES]

    def __repr__(self) -> str:
        return f"Certificate({self.parameters})"

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text("\n  ".join([f"Certificate of {self.parameters}", *self._summary()]))

    def _repr_html_(self) -> str:
        is_settled = self.complete and not self.warnings
        return card("certificate, unchecked", self.parameters, self._summary(), "plain" if is_settled else "open")

    def _summary(self) -> list[str]:
        return [*self.details(), *(f"WARNING: {warning}" for warning in self.warnings)]

    @property
    def parameters(self) -> str:
        """Such as `[[7,1,3]]`, or `[[756,16]] with 20 <= d <= 34`."""
        return format_parameters(self.kind, self.n, self.k, self.gauge_qubits, self.distance)

    @property
    def is_exact(self) -> bool:
        """Whether nothing about d is left open."""
        return self.distance is None or self.distance.exact

    @cached_property
    def witness(self) -> Witness | None:
        """A lightest logical found; None when k = 0."""
        return lightest_witness(self.kind, self._parts) if self.distance else None

    @property
    def witnesses(self) -> dict[str, Witness]:
        """The lightest logicals found for `class` and for `flipping`, under those names."""
        return self._claims.witnesses()

    def lightest_logicals(self) -> list[Witness]:
        """All that `count` has listed. For a CSS code, the X logicals come first."""
        return self._claims.listed()

    def claims_json(self) -> dict[str, Any]:
        return self._claims.to_json()

    def details(self) -> list[str]:
        """The lines that follow the parameters in a summary."""
        lines = []
        if self.kind == "circuit":
            lines.append(f"faults: {self.faults:,}, detectors: {self.detectors:,}, observables: {self.observables:,}")
        if self.distance is not None and self.witness is not None:
            lines += filter(None, [self.distance.describe_sides()])
            lines += self.witness.lines("lightest logical" if self.is_exact else "lightest logical found")
        return lines + self._claims.lines()

    def is_weaker_than(self, other: dict[str, Any]) -> bool:
        """Whether another certificate is about the same checks, and claims a bound that this one does not reach."""
        if self.distance is None or other["distance"] is None:
            return False
        if any(other["code"].get(key) != self._parts["code"].get(key) for key in ("n", "sha256")):
            return False
        pairs = zip(self._bounds(self._parts), self._bounds(other), strict=True)
        if any(ours["lower"] < theirs["lower"] or ours["upper"] > theirs["upper"] for ours, theirs in pairs):
            return True
        return self._claims.are_weaker_than(StatedClaims(self.kind, other))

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
            # A circuit's faults are chunks, and each chunk has a line of its own.
            indent = 0 if key == "code" and self.kind == "circuit" else None
            yield f'"{key}": {json.dumps(value, indent=indent, separators=(",", ":"))},\n'
        if isinstance(self._logs, Mapping):
            yield from _logs_text("{}", [(f'"{side}": ', self._logs.get(side, ())) for side in SIDES])
        else:
            yield from _logs_text("[]", [("", log) for log in self._logs])
        yield "}\n"


def _logs_text(brackets: str, logs: list[tuple[str, Iterable[str]]]) -> Iterator[str]:
    yield f'"log": {brackets[0]}'
    for index, (key, chunks) in enumerate(logs):
        if index:
            yield ",\n"
        yield f"{key}[\n"
        separator = ""
        for chunk in chunks:
            yield f'{separator}"{chunk}"'
            separator = ",\n"
        yield "\n]" if separator else "]"
    yield f"{brackets[1]}\n"
