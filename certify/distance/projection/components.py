"""Finds the groups of checks that can be treated apart, such as the X and the Z detectors of a circuit.

A column is *primitive* when it is no sum of two others that share no check. In a circuit a Y fault is not primitive,
since its X part and its Z part are faults too. Checks that share a primitive column belong to one component.
"""

from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from certify.algebra.words import Word
from certify.light_words.tags import random_tags
from certify.problem import Problem

Numbers = NDArray[np.int32]
Tags = NDArray[np.uint64]

# Components are named by checks, so no component has this name.
NO_COMPONENT = -1
# Each try is a pass over the columns, and a sum shows in the part of one of its first checks.
MOST_HALVES_TO_TRY = 8


@dataclass(frozen=True)
class Components:
    of_check: list[int]
    """For each check its component, which is named by one of its checks."""
    of_column: list[int]
    """For each column the component that holds all of its checks; NO_COMPONENT if there are several, or none."""

    def reached_by(self, observable: Word) -> frozenset[int]:
        """The components that flip this observable with a column of their own."""
        return frozenset(map(self.of_column.__getitem__, observable)) - {NO_COMPONENT}

    def lie_in_another(self, part: int) -> list[bool]:
        """For each column, whether all of its checks are in one component other than this."""
        return [other not in (part, NO_COMPONENT) for other in self.of_column]

    def checks_in(self, parts: frozenset[int]) -> list[int]:
        return [check for check, part in enumerate(self.of_check) if part in parts]


def find_components(problem: Problem) -> Components:
    columns = _TaggedColumns(problem)
    part_of = np.arange(len(problem.checks), dtype=np.int32)
    by_weight = [np.flatnonzero(columns.weights == weight) for weight in sorted(set(columns.weights.tolist()) - {0})]
    is_listed_sum = _listed_sums(problem, columns.weights)
    # Light columns go first, so that each half of a sum already lies in one component when the sum is met.
    for alike in by_weight:
        checks = columns.checks_of(alike)
        parts = part_of[checks]
        joining = np.flatnonzero((parts != parts[:, :1]).any(axis=1) & ~is_listed_sum[alike])
        for place in range(min(parts.shape[1], MOST_HALVES_TO_TRY)):
            is_inside = parts[joining] == parts[joining, place : place + 1]
            joining = joining[~columns.splits(alike[joining], checks[joining], is_inside)]
        part_of = _merged(part_of, parts[joining])

    of_column = np.full(problem.width, NO_COMPONENT)
    for alike in by_weight:
        parts = part_of[columns.checks_of(alike)]
        of_column[alike] = np.where((parts == parts[:, :1]).all(axis=1), parts[:, 0], NO_COMPONENT)
    return Components(part_of.tolist(), of_column.tolist())


def _listed_sums(problem: Problem, weights: NDArray[np.int64]) -> NDArray[np.bool_]:
    """The columns that a listed null word shows to be no primitives, even if a half spans several components."""
    is_sum = np.zeros(problem.width, bool)
    for triple in (word for word in problem.null_words if len(word) == 3):
        light, middle, heavy = sorted(triple, key=weights.__getitem__)
        is_sum[heavy] |= 0 < weights[light] == weights[heavy] - weights[middle]
    return is_sum


class _TaggedColumns:
    """Each row has a random tag, and a set of rows the sum of theirs, so that columns can be looked up in bulk."""

    def __init__(self, problem: Problem) -> None:
        lengths = np.fromiter(map(len, problem.columns), np.int64, problem.width)
        self._rows = np.fromiter(chain.from_iterable(problem.columns), np.int32)
        self._starts = np.cumsum(lengths) - lengths
        self._row_tags = np.array(random_tags(len(problem.checks) + len(problem.observables)), np.uint64)
        is_check = self._rows < len(problem.checks)
        counts = np.concatenate([[0], np.cumsum(is_check)])
        self.weights = counts[self._starts + lengths] - counts[self._starts]
        """The number of checks of each column."""

        def sums_by_column(tags: Tags) -> Tags:
            running = np.concatenate([np.zeros(1, np.uint64), np.bitwise_xor.accumulate(tags)])
            return np.asarray(running[self._starts + lengths] ^ running[self._starts])

        self._tags = sums_by_column(self._row_tags[self._rows])
        self._sorted_tags = np.sort(self._tags)
        syndromes = sums_by_column(self._row_tags[self._rows] * is_check)
        self._by_syndrome = np.argsort(syndromes, kind="stable")
        self._sorted_syndromes = syndromes[self._by_syndrome]

    def checks_of(self, alike: NDArray[np.intp]) -> Numbers:
        """A row for each of these columns, which have equally many checks."""
        return np.asarray(self._rows[self._starts[alike, None] + np.arange(self.weights[alike[0]])])

    def splits(self, columns: NDArray[np.intp], checks: Numbers, is_inside: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Whether each column is the sum of two: one with just the marked checks, and one with the others."""
        last = len(self._tags) - 1
        inside = np.bitwise_xor.reduce(self._row_tags[checks] * is_inside, axis=1)
        place = np.minimum(np.searchsorted(self._sorted_syndromes, inside), last)
        rest = self._tags[columns] ^ self._tags[self._by_syndrome[place]]
        has_rest = self._sorted_tags[np.minimum(np.searchsorted(self._sorted_tags, rest), last)] == rest
        return np.asarray(has_rest & (self._sorted_syndromes[place] == inside))


def _merged(part_of: Numbers, joined: Numbers) -> Numbers:
    """Makes the components in each row of `joined` one, named by its least check."""
    if not len(joined):
        return part_of
    parent = list(range(len(part_of)))

    def root(part: int) -> int:
        while parent[part] != part:
            parent[part] = parent[parent[part]]
            part = parent[part]
        return part

    for parts in joined.tolist():
        roots = set(map(root, parts))
        least = min(roots)
        for part in roots:
            parent[part] = least
    return np.array([root(part) for part in part_of.tolist()], np.int32)
