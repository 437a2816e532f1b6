"""Random problems on sites with so few kernel words that all can be listed, and random Information sets proofs."""

import random
from typing import NamedTuple

from tests.verifier import builder
from tests.verifier.builder import support
from tests.verifier.problems import Problem

PADDING = 70  # sites, enough for planes, keys and observables of more than 64 bits


class Planted(NamedTuple):
    problem: Problem
    sites: list
    """Those of the cycle first, in order."""
    length: int
    rotation: dict | None
    distance: int | None
    is_even: bool


def planted(seed, most_sites=14, padded=False):
    """Words are drawn with two bits for each site. Padding adds sites on which no kernel word lies."""
    chance = random.Random(seed)
    order = chance.choice([1, 1, 2, 3])
    step = chance.randint(1, most_sites // order)
    sizes = chance.choice([[1], [3], [3], [1, 3]])
    block = [chance.choice(sizes) for _ in range(step)]
    dead = [chance.choice(sizes) for _ in range(PADDING * padded)]
    is_live = [True] * step + [False] * (len(dead) // order)
    block += dead[: len(dead) // order]
    places = chance.sample(range(len(block)), len(block))
    block, is_live = [block[at] for at in places], [is_live[at] for at in places]
    length = len(block) * order
    size_of = block * order + [chance.choice(sizes) for _ in range(chance.choice([0, 0, 1, 2]))]
    is_live = is_live * order + [True] * (len(size_of) - length)
    moved = [(site + len(block)) % length if site < length else site for site in range(len(size_of))]

    def orbit():
        density = chance.uniform(0.15, 0.9)
        values = [
            chance.randint(1, size) * (live and chance.random() < density)
            for size, live in zip(size_of, is_live, strict=True)
        ]
        for _ in range(order):
            yield sum(value << 2 * site for site, value in enumerate(values))
            values = [values[site] for site in moved]

    null = [word for _ in range(chance.randint(0, 3 // order)) for word in orbit()]
    kernel = null + [word for _ in range(chance.randint(1, 4 // order)) for word in orbit()]
    null_words = set(builder.span(null))
    weights = {word: _weight(word) for word in builder.span(kernel)}
    distance = min((weight for word, weight in weights.items() if word not in null_words), default=None)

    first_column, width = {}, 0
    for site in chance.sample(range(len(size_of)), len(size_of)):
        first_column[site], width = width, width + size_of[site]
    sites = [list(range(first_column[site], first_column[site] + size)) for site, size in enumerate(size_of)]
    problem = Problem(width, _rows_even_on(kernel, sites), _rows_even_on(null, sites))
    images = {old: new for site, group in enumerate(sites) for old, new in zip(group, sites[moved[site]], strict=True)}
    rotation = {"permutation": [images[column] for column in range(width)], "step": len(block)} if order > 1 else None
    is_even = 3 not in size_of and not any(weight % 2 for weight in weights.values())
    return Planted(problem, sites, length, rotation, distance, is_even)


def repetition(n):
    """Its one word is a seed of a short cycle, and much lighter in the outline of replay.c."""
    problem = Problem(n, [[bit, bit + 1] for bit in range(n - 1)], [[0]])
    return Planted(problem, [[bit] for bit in range(n)], 1, None, n, False)


def random_proof(case, chance, most_symbols=3):
    length = chance.randint(1, case.length) if not case.rotation and chance.random() < 0.3 else case.length
    return {
        "rule": "information_sets",
        "parity": case.is_even,
        "cycle": case.sites[:length],
        "spare": case.sites[length:],
        "rotation": case.rotation,
        "head": chance.randint(0, most_symbols),
        "tail": chance.randint(0, most_symbols),
    }


def _weight(word):
    return len({place // 2 for place in support(word)})


def _rows_even_on(words, sites):
    """Column j of a site stands for the value j + 1."""
    rows = []
    for bits in builder.kernel(list(map(support, words)), 2 * len(sites)):
        odd = [
            column
            for site, group in enumerate(sites)
            for value, column in enumerate(group, 1)
            if (bits >> 2 * site & value).bit_count() % 2
        ]
        rows += [sorted(odd)] if odd else []
    return rows
