"""Counts on cyclic inputs, with symmetries, roots of weight 2, caps, pieces and replays all at once."""

import itertools
import random

import pytest

from certify.verifier import verify_file
from tests.verifier import builder, claims, problems


def cyclic_input(rng):
    """A classical or stabilizer code with an exact distance, and the shift of its columns."""
    while True:
        if rng.random() < 0.5:
            n = rng.randint(7, 21)
            row = rng.sample(range(n), rng.randint(2, 5))
            document = problems.classical(n, [sorted((bit + step) % n for bit in row) for step in range(n)])
            shift = [*range(1, n), 0]
        else:
            n = rng.randint(3, 7)
            text = "".join(rng.choices("IXYZ", k=n))
            rows = problems.paulis(*(text[step:] + text[:step] for step in range(n)))
            if any(problems.anticommute(builder.bits(rows[0]), builder.bits(row), n) for row in rows):
                continue
            if not rows[0]:
                continue
            document, shift = problems.stabilizer(n, rows), [*range(3, 3 * n), 0, 1, 2]
        if document["distance"] is not None:
            return problems.proved(document), shift


def roots_with_pairs(rng, problem, shift, weight):
    """Some pairs that are no images of each other, and then the single columns."""
    pairs, seen = [], set()
    for pair in rng.sample(list(itertools.combinations(range(problem.width), 2)), 3 * (weight > 1)):
        if frozenset(pair) not in seen:
            seen.update(builder.images(pair, [shift]))
            pairs.append(list(pair))
    return pairs + problems.needed_roots(problem, [shift])


def check_cyclic_count(seed, save):
    rng = random.Random(seed)
    document, shift = cyclic_input(rng)
    problem, weight = problems.problem_of(document), document["distance"]["lower"]
    total = sum(len(word) == weight for word in problem.logicals())
    style = rng.choice([{"rng": rng}, {"replay_depth": 2}, {"piece_depth": 2, "replay_depth": 3}])
    roots = roots_with_pairs(rng, problem, shift, weight)
    # The cap of a lighter null word could ban the second column of a root.
    null_words = [word for word in problem.null_words() if len(word) >= 4][:6]
    counted = claims.with_count(document, symmetries=[shift], roots=roots, null_words=null_words, **style)
    listing = counted["claims"][0]["lists"]
    words = listing["words"]
    for pure in (False, True):
        listing |= {"words": words, "count": total}
        assert verify_file(save(counted), jobs=1, pure=pure, expect=f"count={total}"), seed
        for dropped in rng.sample(words, min(len(words), 3)):
            listing["words"] = [word for word in words if word != dropped]
            listing["count"] = total - len(builder.images(dropped, [shift]))
            assert "in no list" in verify_file(save(counted), jobs=1, pure=pure).reason, seed


@pytest.mark.parametrize("seed", range(12))
def test_no_orbit_can_be_left_out_of_a_count(seed, save):
    check_cyclic_count(seed, save)


@pytest.mark.parametrize(("expect", "holds"), [("count>=9", True), ("count=9", False), ("count<=999", False)])
def test_one_side_without_a_proof_leaves_the_count_no_upper_bound(expect, holds, save):
    document = claims.with_last_list_by(claims.lopsided_count(), None)
    assert bool(verify_file(save(document), jobs=1, expect=expect)) == holds


@pytest.mark.parametrize(("expect", "holds"), [("count=9", True), ("count=11", False), ("count>=10", False)])
def test_a_list_above_the_distance_adds_nothing_to_the_count(expect, holds, save):
    document = claims.lopsided()
    own = claims.own_problems(document)
    (x, x_logs), (z, z_logs) = claims.list_of(own["x"], 3), claims.list_of(own["z"], 2)
    assert (x["count"], z["count"]) == (2, 9)
    counted = claims.with_claim(document, {"claim": "count", "lists": {"x": x, "z": z}}, x_logs + z_logs)
    assert bool(verify_file(save(counted), jobs=1, expect=expect)) == holds
