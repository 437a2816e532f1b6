"""The Information sets rule, step by step as in docs/information-sets.md.

A word is held as one integer. From its lowest bits up: two planes with a bit for each site, the observables that it
flips, and its syndrome. A site's first symbol sets one plane, its second the other, and its third both.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..failures import Json, Unreadable, paced, require
from ..problem import Problem
from ..reading.limits import MAX_CYCLE_COLUMNS, MAX_SEED_DIMENSION, MAX_TAILS_TIMES_SITES
from ..words import Matrix, RowSpace, check_permutation, image_of, to_bits, to_word, transpose

LIGHT_LOGICAL = "Information sets: there is a logical lighter than `lower`"


def rule_information_sets(problem: Problem, lower: int, proof: Json, where: str) -> Windows | None:
    """Checks all but the enumeration. If there is one, the bound holds once each start has passed `rule_window`."""
    name = f"{where}: Information sets"
    require(problem.width <= MAX_CYCLE_COLUMNS, f"{name}: the problem is over the limit on columns", Unreadable)
    cycle = proof["cycle"]
    sites = [*cycle, *proof["spare"]]
    listed = sorted(column for site in sites for column in site)
    require(listed == list(range(problem.width)), f"{name}: each column must lie in exactly one site")
    for site in paced(sites):
        is_triple = len(site) == 3 and problem.is_null(site)
        require(len(site) == 1 or is_triple, f"{name}: a site must be one column, or a null word of weight 3")

    limit = lower - 1
    if proof["parity"]:
        require(problem.is_sum_of_checks(range(problem.width)), f"{name}: all-ones is no sum of checks")
        limit -= limit % 2

    starts = len(cycle)
    if proof["rotation"] is not None:
        permutation = proof["rotation"]["permutation"]
        starts = proof["rotation"]["step"]
        require(starts <= len(cycle), f"{name}: the step is longer than the cycle")
        check_permutation(permutation, problem.width, name)
        require(problem.is_symmetry(permutation), f"{name}: the rotation is no symmetry")
        images = [list(image_of(site, permutation)) for site in cycle]
        require(images == cycle[starts:] + cycle[:starts], f"{name}: the rotation does not turn the cycle by its step")
    if limit == 0:
        return None
    return Windows(problem, sites, len(cycle), starts, limit, proof["head"], proof["tail"], where)


class Windows:
    """What all starts share. The first `length` sites are the cycle."""

    def __init__(
        self, problem: Problem, sites: Matrix, length: int, starts: int, limit: int, head: int, tail: int, where: str
    ) -> None:
        self.length = length
        self.starts = starts
        self.limit = limit
        self.head = head
        self.tail = tail
        self.where = where
        # Symbol t of a pattern, counted from 0, lies at place earliest[t] or later.
        self.earliest = [(rank * length - 1) // limit for rank in range(1, head + tail + 2)]
        self.size = min(length, self.earliest[-1])

        syndromes, check_count = columns_of_basis(problem.check_space, problem.width)
        flips, observable_count = columns_of_basis(RowSpace(problem.observables), problem.width)
        self.plane_bits = whole_words(len(sites))
        self.key_shift = 2 * self.plane_bits + whole_words(observable_count)
        self.bits = self.key_shift + whole_words(check_count)

        self.symbols: list[list[int]] = []  # for each site, a word for each of its distinct nonzero columns
        for index, site in enumerate(sites):
            columns = {syndromes[column] << self.key_shift | flips[column] << 2 * self.plane_bits for column in site}
            first = 1 << index
            second = first << self.plane_bits
            marks = [first, second, first | second]
            self.symbols.append([column | mark for column, mark in zip(sorted(columns - {0}), marks)])

    def key_of(self, word: int) -> str:
        """The syndrome, as text: a file can make many integers share one hash, but cannot do that to strings."""
        return hex(word >> self.key_shift)

    def is_light_logical(self, word: int) -> bool:
        """For a word that has no syndrome."""
        touched = (word | word >> self.plane_bits) & ((1 << self.plane_bits) - 1)
        return bin(touched).count("1") <= self.limit and word >> 2 * self.plane_bits != 0


def whole_words(bits: int) -> int:
    """Each part of a word fills at least one 64-bit number, and whole ones, for the sake of replay.c."""
    return max(1, (bits + 63) // 64) * 64


def columns_of_basis(space: RowSpace, width: int) -> tuple[list[int], int]:
    """The columns of a matrix with independent rows and this row space, and the number of those rows."""
    rows = [to_word(bits) for bits in space.pivots.values()]
    return [to_bits(column) for column in transpose(rows, width)], len(rows)


class Window:
    """One start. For each place, `symbols` holds its symbols, completed with outside columns as far as can be."""

    def __init__(self, windows: Windows, start: int) -> None:
        self.windows = windows
        cycle = windows.symbols[start : windows.length] + windows.symbols[:start]
        self.pivots: dict[int, int] = {}  # sums of outside columns, each filed under its length in bits
        self.pivot_bits = 0  # the highest bit of each
        self.seeds = [0]
        for site in paced(cycle[windows.size :] + windows.symbols[windows.length :]):
            for symbol in site[:2]:  # a third is the sum of these
                self.add_outside(self.complete(symbol))
        self.symbols = [[self.complete(symbol) for symbol in site] for site in paced(cycle[: windows.size])]
        self.tail_count = count_patterns(self.symbols, windows.earliest[windows.head : -1])
        has_room = self.tail_count * max(len(windows.symbols), 256) <= MAX_TAILS_TIMES_SITES
        require(has_room, f"{windows.where}: Information sets: a window is over the limit on tails", Unreadable)

    def complete(self, word: int) -> int:
        """A linear map, whose result has no syndrome if any sum of the word and outside columns has none."""
        while uncleared := word & self.pivot_bits:
            word ^= self.pivots[uncleared.bit_length()]
        return word

    def add_outside(self, word: int) -> None:
        if word >> self.windows.key_shift:
            self.pivots[word.bit_length()] = word
            self.pivot_bits |= 1 << word.bit_length() - 1
            return
        has_room = len(self.seeds) < 1 << MAX_SEED_DIMENSION
        require(has_room, f"{self.windows.where}: Information sets: a window is over the limit on seeds", Unreadable)
        self.seeds += [seed ^ word for seed in self.seeds]

    def extensions(self, word: int, after: int, earliest: Sequence[int]) -> Iterator[tuple[int, int]]:
        """The word with up to len(earliest) more symbols, at places past `after`. Each comes with its last place."""
        yield word, after
        if earliest:
            for place in paced(range(max(after + 1, earliest[0]), len(self.symbols))):
                for symbol in self.symbols[place]:
                    yield from self.extensions(word ^ symbol, place, earliest[1:])

    def patterns(self, earliest: Sequence[int], share: int = 0, shares: int = 1) -> Iterator[tuple[int, int, int]]:
        """Each comes with its first and last places. They are dealt into shares by the first, and the latest lead."""
        yield 0, len(self.symbols), -1
        if earliest:
            for first in reversed(range(earliest[0], len(self.symbols))):
                for symbol in self.symbols[first] if first % shares == share else []:
                    for word, last in self.extensions(symbol, first, earliest[1:]):
                        yield word, first, last


def count_patterns(symbols: Matrix, earliest: Sequence[int]) -> int:
    """How many `Window.patterns` gives."""
    from_place = [1] * (len(symbols) + 1)
    for least in reversed(earliest):
        shorter = from_place
        from_place = [1] * (len(symbols) + 1)
        for place in reversed(range(len(symbols))):
            here = len(symbols[place]) * shorter[place + 1] if place >= least else 0
            from_place[place] = from_place[place + 1] + here
    return from_place[0]


def rule_window(window: Window, share: int, shares: int) -> None:
    """No sum of a seed, a head of this share and a later tail is a light logical."""
    windows = window.windows
    reason = f"{windows.where}: {LIGHT_LOGICAL}"
    tails: dict[str, list[tuple[int, int]]] = {}
    for tail, first, _ in window.patterns(windows.earliest[windows.head : -1]):
        tails.setdefault(windows.key_of(tail), []).append((tail, first))
    for seed in window.seeds:
        for head, _, last in window.patterns(windows.earliest[: windows.head], share, shares):
            for tail, first in paced(tails.get(windows.key_of(head), [])):
                if first <= last:
                    break
                require(not windows.is_light_logical(seed ^ head ^ tail), reason)
