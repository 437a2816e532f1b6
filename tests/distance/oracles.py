"""Small codes, and answers for them by enumeration."""

import random

from certify.algebra import gf2
from tests.benchmarks.families import css

FOUR_TWO_TWO = css(4, [range(4)], [range(4)])
HAMMING = [(0, 2, 4, 6), (1, 2, 5, 6), (3, 4, 5, 6)]
STEANE = css(7, HAMMING, HAMMING)


def span(rows):
    words = {0}
    for row in rows:
        words |= {word ^ row for word in words}
    return words


def row_space(rows):
    return span(map(gf2.to_bits, rows))


def all_logicals(code, side):
    return span(gf2.kernel(map(gf2.to_bits, code.checks(side)), code.n)) - row_space(code.stabilizers(side))


def side_distance(code, side):
    return min(map(int.bit_count, all_logicals(code, side)))


def with_random_x_checks(n, hz, chance):
    """Leaves at least one logical qubit, given fewer than n independent Z checks."""
    kernel = gf2.kernel(map(gf2.to_bits, hz), n)
    choices = sorted(span(kernel))
    return css(n, [gf2.to_word(chance.choice(choices)) for _ in range(chance.randrange(len(kernel)))], hz)


def small_code(seed):
    """It has k ≥ 1, and often zero or repeated rows and equal or empty columns."""
    chance = random.Random(seed)
    n = chance.randint(1, 12)
    hz = [chance.sample(range(n), chance.randint(0, min(n, 6))) for _ in range(chance.randrange(n))]
    return with_random_x_checks(n, hz + hz[: chance.randrange(2)], chance)
