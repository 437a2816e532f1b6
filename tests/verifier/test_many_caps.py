"""Where caps abound, a replay applies each as if the last column were the only one taken. It still meets a logical."""

import ctypes
import random
from collections import Counter
from functools import reduce
from itertools import combinations
from operator import xor

import pytest

from certify.verifier import compiled_library, verify
from tests.verifier import builder, toolchain


def crowded_ring(seed):
    """A ring of checks. A column joins up to three that lie close together, so many columns are sums of others."""
    chance = random.Random(seed)
    length = chance.randint(9, 14)
    edges = [1 << place | 1 << (place + 1) % length | (place == 0) << length for place in range(length)]
    sums = {
        reduce(xor, (edges[(start + step) % length] for step in steps))
        for start in range(length)
        for steps in ([0], [0, 1], [0, 2], [0, 1, 2])
    }
    columns = chance.sample(sorted(sums), len(sums) - chance.randint(0, 3))
    rows = verify.transpose([builder.support(column) for column in columns], length + 1)
    words = (word for weight in (3, 4) for word in combinations(range(len(columns)), weight))
    null_words = [list(word) for word in words if not reduce(xor, map(columns.__getitem__, word))]
    reached, distance = {0}, 0
    while 1 << length not in reached:
        reached, distance = {old ^ column for old in reached for column in columns}, distance + 1
    proof = {
        "parity": False,
        "symmetries": [],
        "derived": [],
        "null_words": null_words,
        "null_word_images": False,
        "surcharges": [chance.randrange(chance.choice([1, 3, 1000])) for _ in columns],
        "roots": [[column] for column in rows[-1]],
    }
    return verify.Problem(len(columns), rows[:-1], rows[-1:]), proof, distance


def replayed(search, library):
    """The tally of replaying every root, or None if that meets a logical."""
    close = verify.SearchWorkload(search, "log", "d").closer(library and verify.load_library(library))
    tally = Counter()
    for index, root in enumerate(search.roots):
        node = verify.Node(search, index).take(*root).rule_caps()
        try:
            close(verify.task_of("log", node, builder.encode(builder.REPLAY), 0), tally, ctypes.c_int())
        except verify.Rejected:
            return None
    return tally


@pytest.mark.parametrize("seed", range(12))
def test_a_replay_passes_exactly_up_to_the_distance(seed):
    problem, proof, distance = crowded_ring(seed)
    honest, forged = (verify.Search(problem, lower, proof, "distance") for lower in (distance, distance + 1))
    assert honest.has_many_caps
    assert replayed(honest, None) == replayed(honest, toolchain.plain_library()) != Counter()
    assert replayed(honest, compiled_library())
    assert [replayed(forged, library) for library in (None, toolchain.plain_library(), compiled_library())] == [
        None
    ] * 3
