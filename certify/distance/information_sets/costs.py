"""Counts the work of each way to cut patterns into a head and a tail, and picks the cheapest."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from certify.distance.tuning import Tuning

# The verifier's limits.
MOST_SYMBOLS = 32
MOST_SEED_DIMENSION = 12
MOST_TAILS_TIMES_SITES = 1 << 29
LEAST_SITES_COUNTED = 256


@dataclass(frozen=True)
class Shape:
    """What the costs of an order depend on."""

    sites: int
    cycle: int
    starts: int
    symbols: int
    """The most on a site."""
    checks: int
    """The rank of H."""
    key_bits: Callable[[int], float]
    """For a size of window: the rank of H less the dimension of the outside. It may be negative."""
    seeds: Callable[[int], float]
    """For a size of window: the mean number of seeds. Infinite if some start has too many."""


@dataclass(frozen=True)
class Cut:
    limit: int
    head: int
    tail: int
    cost: float
    """Of all starts together."""
    table_cost: float
    """Of one start, before any head is looked up."""


def cheapest_cut(shape: Shape, limit: int, tuning: Tuning) -> Cut | None:
    """None if every cut is past a limit of the verifier."""
    return min(_cuts(shape, limit, tuning), key=lambda cut: cut.cost, default=None)


def _cuts(shape: Shape, limit: int, tuning: Tuning) -> Iterator[Cut]:
    most_tails = MOST_TAILS_TIMES_SITES // max(shape.sites, LEAST_SITES_COUNTED)
    earliest = [0]
    # For each length, how many heads of that length end before each place.
    heads_before = [[1.0] * (shape.cycle + 1)]
    for length in range(min(limit, 2 * MOST_SYMBOLS) + 1):
        if length:
            heads_before.append(_one_longer(heads_before[-1], earliest[length], shape.symbols))
        earliest.append(((length + 1) * shape.cycle - 1) // limit)
        window = min(shape.cycle, earliest[-1])
        seeds = shape.seeds(window)
        if math.isinf(seeds):
            continue
        heads = list(accumulate(counts[window] for counts in heads_before))
        pairs = heads[-1] * 2.0 ** -shape.key_bits(window)
        pair_cost = tuning.pair_ns + tuning.weighed_pair_ns * _chance_to_look_light(shape, window, limit + 1 - length)
        fixed = tuning.window_ns + tuning.symbol_ns_per_check * shape.checks * shape.symbols * shape.sites
        for tail, tails in enumerate(_tail_counts(earliest[length:0:-1], window, shape.symbols)):
            if tails > most_tails or tail > MOST_SYMBOLS:
                break
            if length - tail <= MOST_SYMBOLS:
                dearer = 1 + tuning.dearer_per_doubling * math.log2(1 + tails / tuning.tails_in_cache)
                table = fixed + tuning.tail_ns * dearer * tails
                lookups = tuning.head_ns * dearer * seeds * heads[length - tail]
                total = shape.starts * (table + lookups + pair_cost * pairs)
                yield Cut(limit, length - tail, tail, total, table)
        if pairs < 1 and seeds == 1:
            return  # A longer window only lengthens the lists.


def _one_longer(before: list[float], earliest: int, symbols: int) -> list[float]:
    return [0.0] * (earliest + 1) + [symbols * total for total in accumulate(before[earliest:-1])]


def _tail_counts(earliest_from_last: list[int], window: int, symbols: int) -> Iterator[float]:
    """The tails of at most 0, 1, 2, … symbols."""
    within = [1.0] * (window + 1)  # For each number of places at the end of the window.
    yield 1.0
    for earliest in earliest_from_last:
        room = max(0, window - earliest)
        within = [1.0] + [1 + symbols * total for total in accumulate(within[:room])]
        within += within[-1:] * (window - room)
        yield within[-1]


def _chance_to_look_light(shape: Shape, window: int, room: int) -> float:
    """That a random word has fewer than `room` symbols on the outside sites that a sketch shows."""
    shown = min(shape.sites - window, 56 if shape.symbols == 1 else 26)
    light = sum(math.comb(shown, weight) * shape.symbols**weight for weight in range(min(room, shown + 1)))
    return float(light / (shape.symbols + 1) ** shown)
