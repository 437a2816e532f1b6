"""What the prover needs of an input of any kind."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from certify.algebra.words import Word
from certify.distance.structure import FREE, ProofOptions
from certify.problem import Problem

ONLY_PROBLEM = "d"
"""The name of the problem of a kind that has just one."""


@dataclass(frozen=True)
class Reduced:
    kind: str
    """As the certificate names it."""
    n: int | None
    k: int | None
    problems: Mapping[str, Problem]
    """The distance is the least of theirs. There are none when k = 0."""
    labels: Mapping[str, str]
    """How progress names each problem."""
    write_parts: Callable[[], dict[str, Any]]
    """The certificate's keys between `kind` and `distance`."""
    hints: Sequence[Word] = ()
    """Unchecked words that may be light logicals."""
    options: ProofOptions = FREE
    remarks: Sequence[str] = ()
    tidy_witness: Callable[[Word], Word] = lambda witness: witness
    """Gives a logical that is no heavier, in the form that the kind shows."""
    write_notes: Callable[[Word], dict[str, Any]] = lambda witness: {}
    """What the certificate's notes say of a witness, with any doubts that it raises under `warnings`."""
