"""The basis that a CSS code's certificate holds, and words that may be witnesses."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from certify.algebra.words import Word
from certify.codes.basis import canonical_basis, validate_basis
from certify.codes.css import SIDES, CSSCode, LogicalBasis
from certify.codes.lightening import lighten_basis, lighten_short_basis
from certify.errors import InputError
from certify.formats.matrix import naming
from certify.formats.source import Source
from certify.light_words.logicals import LogicalSampler
from certify.runtime.stop import Stop

if TYPE_CHECKING:
    from certify.construction.build import Construction

SAMPLING_NANOSECONDS = 2e7
MOST_SAMPLING_NANOSECONDS = 1e9
MOST_SAMPLING_ROUNDS = 32
WORDS_PER_LOGICAL = 4
MOST_WORDS = 2000


class ChosenBasis(NamedTuple):
    basis: LogicalBasis
    construction: Construction | None
    hints: list[Word]
    """Unchecked, and of either side."""


def choose_basis(source: Source, lighten: bool, stop: Stop, keeps_to_seeds: bool = False) -> ChosenBasis:
    """A supplied basis is kept, and so is a recipe's, unless `lighten` is set. One from elimination is lightened."""
    chosen = _quickly_chosen(source, lighten, stop)
    if not lighten or keeps_to_seeds:
        return chosen
    from certify.bases.lighter import lighter_css_basis  # Imports NumPy.

    found = lighter_css_basis(source.css_code(), chosen.basis, chosen.hints, stop)
    basis, construction = found.basis, chosen.construction
    if construction is not None and construction.seeds is not None and basis is not chosen.basis:
        before, after = _heaviest_row(chosen.basis), _heaviest_row(basis)
        if after < before:
            remark = f"A search of the code's logicals lightened the basis from weight {before} to {after}."
            construction = replace(construction, remarks=(*construction.remarks, remark))
        else:
            # Seeds say more than rows do, and take less room.
            basis = chosen.basis
    return ChosenBasis(basis, construction, chosen.hints + found.spanning)


def _heaviest_row(basis: LogicalBasis) -> int:
    return max(map(len, basis.lx + basis.lz), default=0)


def _is_lighter_basis(code: CSSCode, supplied: LogicalBasis, other: LogicalBasis) -> bool:
    if _heaviest_row(supplied) >= _heaviest_row(other):
        return False
    try:
        validate_basis(code, supplied)
    except InputError:
        return False
    return True


def _quickly_chosen(source: Source, lighten: bool, stop: Stop) -> ChosenBasis:
    """Without a search for symmetries."""
    code, hints = source.css_code(), list(source.witnesses)
    construction = None
    if source.recipe is not None:
        from certify.construction.build import construct
        from certify.construction.cofactor_words import cofactor_words

        construction = construct(source.recipe)
        hints += [word for side in SIDES for word in cofactor_words(source.recipe, side)]
    if construction is not None and construction.seeds is not None and (lighten or source.basis is None):
        if lighten:
            from certify.construction.lighten import lighten as lighten_seeds

            construction = lighten_seeds(construction)
            # A certificate may hold both a recipe and a lighter basis than its seeds give.
            if source.basis is not None and _is_lighter_basis(code, source.basis, construction.basis):
                return ChosenBasis(source.basis, construction, hints)
        return ChosenBasis(construction.basis, construction, hints)

    if source.basis is not None:
        with naming(source.name):
            validate_basis(code, source.basis)
        if not lighten:
            same = construction is not None and construction.basis == source.basis
            return ChosenBasis(construction.basis if construction and same else source.basis, construction, hints)
    basis = source.basis or (canonical_basis(code) if construction is None else construction.basis)
    if not stop.is_set and (short := lighten_short_basis(code, basis)):
        return ChosenBasis(short[0], construction, hints + short[1])
    words = {side: hints + sample for side, sample in zip(SIDES, _light_logicals(code, basis, stop), strict=True)}
    hints += [word for side in SIDES for word in words[side][len(hints) :][:1]]
    return ChosenBasis(basis if stop.is_set else lighten_basis(code, basis, words, stop), construction, hints)


def _light_logicals(code: CSSCode, basis: LogicalBasis, stop: Stop) -> list[list[Word]]:
    samples: list[list[Word]] = []
    for side in SIDES:
        samples.append([])
        if basis.k and not stop.is_set:
            search = LogicalSampler(code.n, code.checks(side), basis.observables(side))
            if search.start_cost + search.round_cost <= MOST_SAMPLING_NANOSECONDS:
                rounds = min(MOST_SAMPLING_ROUNDS, 1 + int(SAMPLING_NANOSECONDS / search.round_cost))
                samples[-1] = search.sample(0, rounds, min(WORDS_PER_LOGICAL * basis.k + 16, MOST_WORDS), stop)
    return samples
