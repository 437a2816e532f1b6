"""A code together with whatever came with it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from certify.codes.css import CSSCode, LogicalBasis, Word

if TYPE_CHECKING:
    from certify.construction.recipe import Recipe


@dataclass(frozen=True)
class Claims:
    """What a file says of its code, unverified. The distances are upper bounds unless `exact` is set."""

    n: int | None = None
    k: int | None = None
    d: int | None = None
    d_x: int | None = None
    d_z: int | None = None
    exact: bool = False


@dataclass(frozen=True)
class Source:
    """Only `code` has been checked. The words of `basis` and `witnesses` are well formed, and may be anything else."""

    name: str
    code: CSSCode
    recipe: Recipe | None = None
    basis: LogicalBasis | None = None
    witnesses: tuple[Word, ...] = ()
    claims: Claims = Claims()
