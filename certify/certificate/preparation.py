"""Everything that comes before the search: the basis, and words that may be witnesses."""

import ctypes
from dataclasses import dataclass

from certify.codes.basis import canonical_basis, validate_basis
from certify.codes.css import SIDES, CSSCode, LogicalBasis, Word
from certify.construction.build import Construction, construct
from certify.construction.cofactor_words import cofactor_words
from certify.distance.light_basis import lighten_basis
from certify.distance.witness import WitnessSearch
from certify.errors import InputError
from certify.formats.source import Source

SAMPLING_NANOSECONDS = 2e7
MOST_SAMPLING_NANOSECONDS = 1e9
MOST_SAMPLING_ROUNDS = 32
WORDS_PER_LOGICAL = 4
MOST_WORDS = 2000


@dataclass(frozen=True)
class Prepared:
    basis: LogicalBasis
    construction: Construction | None
    hints: list[Word]
    """Unchecked, and of either side."""


def prepare(source: Source, lighten: bool, stop: ctypes.c_int) -> Prepared:
    """A supplied basis is kept, and so is a recipe's unless `lighten` is set. One from elimination is lightened."""
    code, hints = source.code, list(source.witnesses)
    construction = None if source.recipe is None else construct(source.recipe)
    if source.recipe is not None:
        hints += [word for side in SIDES for word in cofactor_words(source.recipe, side)]
    if construction is not None and construction.seeds is not None and (lighten or source.basis is None):
        if lighten:
            from certify.construction.lighten import lighten as lighten_seeds

            construction = lighten_seeds(construction)
        return Prepared(construction.basis, construction, hints)

    if source.basis is not None:
        try:
            validate_basis(code, source.basis)
        except InputError as error:
            raise InputError(f"{source.name}: {error}") from error
        if not lighten:
            same = construction is not None and construction.basis == source.basis
            return Prepared(construction.basis if construction and same else source.basis, construction, hints)
    basis = source.basis or (canonical_basis(code) if construction is None else construction.basis)
    words = {side: hints + sample for side, sample in zip(SIDES, _light_logicals(code, basis, stop), strict=True)}
    hints += [word for side in SIDES for word in words[side][len(hints) :][:1]]
    return Prepared(basis if stop.value else lighten_basis(code, basis, words, stop), construction, hints)


def _light_logicals(code: CSSCode, basis: LogicalBasis, stop: ctypes.c_int) -> list[list[Word]]:
    samples: list[list[Word]] = []
    for side in SIDES:
        samples.append([])
        if basis.k and not stop.value:
            search = WitnessSearch(code, basis, side)
            if search.start_cost + search.round_cost <= MOST_SAMPLING_NANOSECONDS:
                rounds = min(MOST_SAMPLING_ROUNDS, 1 + int(SAMPLING_NANOSECONDS / search.round_cost))
                samples[-1] = search.sample(0, rounds, min(WORDS_PER_LOGICAL * basis.k + 16, MOST_WORDS), stop)
    return samples
