"""Permutation groups, as far as the search needs them. Permutation `p` sends `q` to `p[q]`."""

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from certify.algebra.words import Word

Permutation = tuple[int, ...]
GraphSymmetries = tuple[list[Permutation], Permutation | None]
"""Permutations that keep each of two sets of rows, and one that swaps the sets."""

# This many random elements usually generate the whole of a code's group, and not only its orbits.
_FEW_GENERATORS = 8


def image(permutation: Permutation, word: Iterable[int]) -> Word:
    return tuple(sorted(map(permutation.__getitem__, word)))


def images(permutation: Permutation, words: Iterable[Word]) -> Iterator[Word]:
    """`image` of each, with no call of Python for a word."""
    return map(tuple, map(sorted, map(partial(map, permutation.__getitem__), words)))


def compose(first: Permutation, second: Permutation) -> Permutation:
    return tuple(map(second.__getitem__, first))


def inverse(permutation: Permutation) -> Permutation:
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def all_images(word: Word, generators: Sequence[Permutation], most: int) -> list[Word]:
    """Under the whole group, with the word itself first. The list is cut short at `most`."""
    found, seen = [word], {word}
    for reached in found:
        if len(found) >= most:
            break
        for moved in (image(generator, reached) for generator in generators):
            if moved not in seen:
                seen.add(moved)
                found.append(moved)
    return found[:most]


def orbit_numbers(generators: Sequence[Permutation], n: int) -> list[int]:
    """For each point, the number of its orbit. Orbits are numbered in the order of their least points."""
    numbers = [-1] * n
    count = 0
    for start in range(n):
        if numbers[start] >= 0:
            continue
        numbers[start] = count
        orbit = [start]
        for point in orbit:
            for generator in generators:
                if numbers[neighbour := generator[point]] < 0:
                    numbers[neighbour] = count
                    orbit.append(neighbour)
        count += 1
    return numbers


def random_product(generators: Sequence[Permutation], n: int, chance: random.Random) -> Permutation:
    """The product of a random half of the generators. It escapes any proper subgroup at least half of the time."""
    product = tuple(range(n))
    for generator in chance.sample(generators, len(generators)):
        if chance.random() < 0.5:
            product = compose(product, generator)
    return product


def random_power(permutation: Permutation, chance: random.Random) -> Permutation:
    """The power by a random proper divisor of the length of a random cycle."""
    cycle = [chance.randrange(len(permutation))]
    while permutation[cycle[-1]] != cycle[0]:
        cycle.append(permutation[cycle[-1]])
    exponent = chance.choice([1, *(divisor for divisor in range(2, len(cycle)) if len(cycle) % divisor == 0)])
    power = permutation
    for digit in f"{exponent:b}"[1:]:
        power = compose(power, power)
        if digit == "1":
            power = compose(power, permutation)
    return power


def few_generators(generators: Iterable[Permutation], n: int) -> list[Permutation]:
    """Distinct elements of the group, other than the identity, that have the same orbits. They number O(log n)."""
    identity = tuple(range(n))
    distinct = [generator for generator in dict.fromkeys(generators) if generator != identity]
    if len(distinct) <= _FEW_GENERATORS:
        return distinct
    orbits = orbit_numbers(distinct, n)
    chance = random.Random(0)
    chosen: list[Permutation] = []
    while len(chosen) < _FEW_GENERATORS or orbit_numbers(chosen, n) != orbits:
        if (product := random_product(distinct, n, chance)) != identity and product not in chosen:
            chosen.append(product)
    return chosen
