"""Finds the symmetries of a problem: permutations of its columns that keep the row spaces of H, and of H with L."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from certify.algebra import gf2
from certify.algebra.words import Matrix, Sums, Word, all_sums
from certify.distance.light_rows import lightest_spanning
from certify.distance.symmetry.permutations import GraphSymmetries, Permutation, few_generators
from certify.distance.symmetry.refinement import small_symmetries
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.errors import Abandoned
from certify.problem import Problem
from certify.runtime.overruns import giving_up_when
from certify.runtime.stop import Stop

BLISS_MODULE = "certify.distance.symmetry.bliss_child"


@dataclass(frozen=True)
class Symmetry:
    generators: tuple[Permutation, ...] = ()
    exchange: Permutation | None = None


class RowSpace:
    """The span of some rows, with the light sums of them that are known."""

    def __init__(self, rows: Matrix, sums: Sums = ()) -> None:
        self.given = frozenset(rows) - {()}
        self.known = self.given.union(all_sums(rows, sums)) - {()}

    @cached_property
    def _echelon(self) -> gf2.Echelon:
        return gf2.Echelon(map(gf2.to_bits, sorted(self.given)))

    def maps_into(self, permutation: Permutation, other: "RowSpace") -> bool:
        strays = _images(permutation, self.given) - other.known
        return all(gf2.to_bits(word) in other._echelon for word in strays)


def find_problem_symmetry(
    problem: Problem, checks: RowSpace, seconds: float | None, stop: Stop | None, tuning: Tuning
) -> Symmetry:
    """The symmetries of the checks alone, less those that do not keep the observables."""
    found = find_symmetry(problem.width, RowSpace(()), checks, seconds, stop, tuning).generators
    if not found:
        return Symmetry()
    observables, both = RowSpace(problem.observables), RowSpace(problem.checks + problem.observables)
    return Symmetry(tuple(generator for generator in found if observables.maps_into(generator, both)))


def find_symmetry(
    width: int,
    null_words: RowSpace,
    checks: RowSpace,
    seconds: float | None,
    stop: Stop | None = None,
    tuning: Tuning = DEFAULT_TUNING,
) -> Symmetry:
    """Permutations that keep both row spaces, and one that swaps them. Each has been checked against the row spaces.

    They are what the Tanner graph shows, or as much of it as was found when `seconds` ran out or `stop` was set.
    """
    deadline = None if seconds is None else time.monotonic() + seconds

    def give_up() -> bool:
        return (stop is not None and stop.is_set) or (deadline is not None and time.monotonic() >= deadline)

    generators: list[Permutation] = []
    exchange = None
    solved: list[tuple[frozenset[Word], frozenset[Word]]] = []
    for first, second in _presentations(null_words, checks):
        if (first, second) in solved:
            continue
        if give_up() or (answer := _graph_symmetries(width, first, second, give_up, tuning)) is None:
            break
        found, swap = answer
        generators += [
            generator
            for generator in found
            if not any(
                _keeps(generator, first_rows) and _keeps(generator, second_rows) for first_rows, second_rows in solved
            )
            and all(space.maps_into(generator, space) for space in (checks, null_words))
        ]
        if not exchange and swap and checks.maps_into(swap, null_words) and null_words.maps_into(swap, checks):
            exchange = swap
        solved.append((first, second))
    return Symmetry(tuple(few_generators(generators, width)), exchange)


def _graph_symmetries(
    width: int, first: frozenset[Word], second: frozenset[Word], give_up: Callable[[], bool], tuning: Tuning
) -> GraphSymmetries | None:
    graph = width, tuple(sorted(first)), tuple(sorted(second))
    if (answer := small_symmetries(*graph, tuning)) is not None:
        return answer
    return ask_bliss(*graph, give_up)


def ask_bliss(width: int, first: Matrix, second: Matrix, give_up: Callable[[], bool]) -> GraphSymmetries | None:
    """None if `give_up` comes true first, or BLISS runs out of memory."""
    from certify.runtime.processes import call_in_child

    try:
        with giving_up_when(give_up):
            return cast(GraphSymmetries, call_in_child(BLISS_MODULE, "tanner_symmetries", width, first, second))
    except (Abandoned, MemoryError):
        return None


def _presentations(first: RowSpace, second: RowSpace) -> Iterator[tuple[frozenset[Word], frozenset[Word]]]:
    """Generating sets whose graphs may each show symmetries that the others hide, the most promising first."""
    yield first.known, second.known
    yield first.given, second.given
    yield frozenset(lightest_spanning(sorted(first.known))), frozenset(lightest_spanning(sorted(second.known)))


def _keeps(permutation: Permutation, rows: frozenset[Word]) -> bool:
    return _images(permutation, rows) == rows


def _images(permutation: Permutation, rows: frozenset[Word]) -> set[Word]:
    return {tuple(sorted([permutation[column] for column in row])) for row in rows}
