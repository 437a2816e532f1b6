"""A code together with whatever came with it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from certify.algebra.words import Word
from certify.codes.css import CSSCode, LogicalBasis
from certify.codes.kinds import DESCRIPTIONS, AnyCode
from certify.errors import InputError
from certify.formats.claims import Claims

if TYPE_CHECKING:
    from certify.construction.recipe import Recipe


@dataclass(frozen=True)
class Source:
    """Only `code` has been checked. The words of `basis` and `witnesses` are well formed, and may be anything else."""

    name: str
    code: AnyCode
    recipe: Recipe | None = None
    basis: LogicalBasis | None = None
    """Rows of qubits for a CSS code, and Pauli operators for a stabilizer code. No other kind has one."""
    witnesses: tuple[Word, ...] = ()
    claims: Claims = field(default_factory=Claims)
    notes: tuple[str, ...] = field(default=(), compare=False)
    """Every guess that was made in reading, and everything that was left out."""
    warnings: tuple[str, ...] = field(default=(), compare=False)
    """Why the code may not be the one that was meant, or why its distance may mislead."""
    board_keys: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """What else a qldpc-challenge file says, such as `provenance`, which an export passes on."""

    @classmethod
    def of_code(cls, name: str, code: AnyCode) -> Source:
        """With the basis that the code was built with, if it has one."""
        return cls(name, code, basis=code.basis if isinstance(code, CSSCode) else None)

    def css_code(self, purpose: str = "this") -> CSSCode:
        """The code, for a purpose such as "simulation" that no other kind has."""
        if not isinstance(self.code, CSSCode):
            raise InputError(f"{self.name} is {DESCRIPTIONS[type(self.code)]}, and {purpose} is only for CSS codes")
        return self.code
