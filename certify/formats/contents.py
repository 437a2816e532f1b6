"""What a file or an object holds, before anyone has said what kind of code that is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from certify.algebra.words import Matrix
from certify.formats.labels import Meaning
from certify.formats.matrix import BinaryMatrix
from certify.formats.source import Source

if TYPE_CHECKING:
    from certify.formats.account import Account


@dataclass(frozen=True)
class Paulis:
    """Operator i is X on `x_parts[i]` times Z on `z_parts[i]`."""

    n: int
    x_parts: Matrix
    z_parts: Matrix
    minus_ones: int = 0

    def selected(self, indices: Sequence[int]) -> Paulis:
        return Paulis(self.n, tuple(self.x_parts[i] for i in indices), tuple(self.z_parts[i] for i in indices))


class Part(NamedTuple):
    rows: BinaryMatrix | Paulis | Source
    meaning: Meaning | None = None
    """What the input calls it."""
    place: str = "the input"
    """How a message names it."""

    @property
    def kind(self) -> str | None:
        return self.meaning.kind if self.meaning else None

    @property
    def side(self) -> str | None:
        return self.meaning.side if self.meaning else None


class Contents(NamedTuple):
    parts: Sequence[Part]
    account: Account
    """Of everything else in the input."""
