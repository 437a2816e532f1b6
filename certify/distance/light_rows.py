"""Sums of checks that help the search.

The search prunes by light rows, so it gains from every light word of the row space that the input leaves out. Words
are chosen by their weights and overlaps, never by position, so the choice keeps the problem's symmetry.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain, groupby
from math import gcd

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word, column_weights, sum_rows, transpose
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.light_words.sampler import KernelSampler, round_cost
from certify.light_words.tags import random_tags

Recipes = dict[Word, frozenset[int]]
"""For each word, the given rows that sum to it."""


def derive_rows(rows: Matrix, n: int, tuning: Tuning = DEFAULT_TUNING) -> list[tuple[int, ...]]:
    """Lists of rows, whose sums are light, new, nonzero and distinct."""
    given: Recipes = {}
    for index, row in enumerate(rows):
        if row:
            given.setdefault(row, frozenset([index]))
    room = tuning.derived_rows_per_row * len(given)
    recovered = _recover_light_rows(given, n, room, tuning)
    light = given | recovered
    if recovered:
        light = {word: light[word] for word in lightest_spanning(light)}
    sums = _pair_sums(light, n, room - len(recovered), given | recovered, tuning)
    return [tuple(sorted(recipe)) for recipe in (recovered | sums).values()]


def lightest_spanning(words: Iterable[Word]) -> list[Word]:
    """The words up to the least weight at which they span them all."""
    ordered = sorted(words, key=len)
    if not ordered or len(ordered[0]) == len(ordered[-1]):
        return ordered
    space = gf2.Echelon()
    weight = max(len(word) for word in ordered if space.add(gf2.to_bits(word)))
    return [word for word in ordered if len(word) <= weight]


def looks_complete(rows: Sequence[Word], n: int, tuning: Tuning) -> bool:
    """Whether sparse rows are as regular as a group would make them. Deleting or mixing rows spoils that."""
    degrees = Counter(chain.from_iterable(rows))
    row_kinds = Counter(tuple(sorted(map(degrees.__getitem__, row))) for row in rows)
    order = gcd(*row_kinds.values(), *Counter(degrees.values()).values())
    return order >= tuning.least_regular_order and max(map(len, rows)) <= min(tuning.heaviest_regular_row, n // 4)


def _recover_light_rows(given: Recipes, n: int, room: int, tuning: Tuning) -> Recipes:
    """Words that a lightest generating set could use: deleted redundant checks, or those behind scrambled ones."""
    rows = list(given)
    if len(rows) < 2 or n > tuning.widest_for_recovery or looks_complete(rows, n, tuning):
        return {}
    # The low bits of each basis row record which rows it is the sum of.
    independent = gf2.pivots(map(gf2.to_bits, rows))[0]
    rank = len(independent)
    space = gf2.Echelon(gf2.to_bits(rows[index]) << rank | 1 << place for place, index in enumerate(independent))
    dual = gf2.kernel((row >> rank for row in space.rows.values()), n)
    sampled = _sample_row_space(rows, dual, n, len(rows) + room + 1, tuning)
    recovered: Recipes = {}
    new = (word for word in lightest_spanning(dict.fromkeys([*rows, *sampled])) if word not in given)
    for _, same_weight in groupby(new, len):
        words = sorted(same_weight)
        if len(recovered) + len(words) > room:
            break
        for word in words:
            places = gf2.to_word(space.reduce(gf2.to_bits(word) << rank))
            recovered[word] = frozenset().union(*(given[rows[independent[place]]] for place in places))
    return recovered


def _sample_row_space(rows: Sequence[Word], dual: Sequence[int], n: int, count: int, tuning: Tuning) -> list[Word]:
    sampler = KernelSampler([gf2.to_word(bits) for bits in dual], n)
    rounds = min(tuning.most_recovery_rounds, 1 + int(tuning.recovery_ns / round_cost(len(dual), n)))
    heaviest = min(max(map(len, rows)), tuning.heaviest_recovered_row)
    sample = partial(sampler.light_words, random_tags(n), count=count, max_weight=heaviest)
    # A deleted check lies on the columns that are left in fewer checks than the others.
    degrees = column_weights(rows, n)
    most = max(degrees)
    return sample(0, rounds) + sample(1, 2 + rounds // 8, favoured=[degree < most for degree in degrees])


def _pair_sums(light: Recipes, n: int, room: int, known: Recipes, tuning: Tuning) -> Recipes:
    """Sums of two rows that share two or more columns: lightest first, unless too heavy to repay their upkeep."""
    rows = tuple(light)
    columns = _affordable(transpose(rows, n), tuning.most_pair_steps)
    pairs_by_weight: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for first, row in enumerate(rows):
        met = [second for column in row for second in columns[column] if second > first]
        if len(set(met)) == len(met):
            continue
        for second, shared in Counter(met).items():
            if shared >= 2:
                weight = len(row) + len(rows[second]) - 2 * shared
                if weight <= tuning.derived_row_growth * max(len(row), len(rows[second])):
                    pairs_by_weight[weight].append((first, second))
    sums: Recipes = {}
    for _, pairs in sorted(pairs_by_weight.items()):
        if len(pairs) > 16 * room:
            break
        words = {sum_rows(rows, (a, b)): light[rows[a]] ^ light[rows[b]] for a, b in pairs}
        words = {word: recipe for word, recipe in words.items() if word not in known and word not in sums}
        if len(sums) + len(words) > room:
            return sums | {
                word: words[word] for word in _best_connected(words, columns, room - len(sums), tuning.most_pair_steps)
            }
        sums |= words
    return sums


def _affordable(columns: Matrix, most_steps: int) -> Matrix:
    """Empties the heaviest columns, as far as is needed to bound the number of pairs of rows that meet."""
    steps = 0
    for weight, count in sorted(Counter(map(len, columns)).items()):
        steps += count * weight * weight
        if steps > most_steps + 16 * len(columns):
            return tuple(column if len(column) < weight else () for column in columns)
    return columns


def _best_connected(words: Iterable[Word], columns: Matrix, room: int, most_steps: int) -> list[Word]:
    """Splits words of one weight by how they overlap the rows, and takes the whole kinds that fit."""
    kinds: defaultdict[tuple[tuple[int, int], ...], list[Word]] = defaultdict(list)
    steps = 0
    for word in words:
        overlaps = Counter(chain.from_iterable(map(columns.__getitem__, word)))
        if (steps := steps + overlaps.total()) > most_steps:
            return []
        kinds[tuple(sorted(Counter(overlaps.values()).items(), reverse=True))].append(word)
    chosen: list[Word] = []
    for _, kind in sorted(kinds.items(), reverse=True):
        if len(chosen) + len(kind) <= room:
            chosen += kind
    return chosen
