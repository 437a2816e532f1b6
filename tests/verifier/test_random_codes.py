"""No false claim is accepted, and Python and C agree, down to the reason and the count of each record."""

import json
import random
from collections import Counter

import pytest

from certify.verifier import verify_file
from tests.verifier import builder, random_codes, toolchain

MUTANTS_A_CODE = 4


def agreed_verdict(document, path):
    path.write_text(json.dumps(document))
    in_python, in_c = verify_file(path, jobs=1, pure=True), verify_file(path, jobs=1)
    assert in_c.status == in_python.status != "incomplete", (in_c, in_python)
    if in_c.tally != in_python.tally:  # then erasure has saved some replayed nodes, and nothing else differs
        assert not in_c.tally - in_python.tally
        assert {event for _, event, _ in in_python.tally - in_c.tally} == {"replayed node"}
        assert toolchain.plain_verdict(path).tally == in_python.tally
    # Two tasks can be in flight, so of two faults either may be met first.
    if in_c.reason != in_python.reason:
        assert in_c.reason.split(":")[0] != in_python.reason.split(":")[0]
    return in_python


@pytest.mark.parametrize("seeds", [range(250), pytest.param(range(250, 5000), marks=pytest.mark.slow)], ids=len)
@pytest.mark.thorough
def test_no_mutant_gets_a_false_claim_accepted(seeds, tmp_path):
    path, outcomes, events = tmp_path / "certificate.json", Counter(), set()
    for seed in seeds:
        rng = random.Random(seed)
        document, symmetries = random_codes.true_certificate(rng)
        verdict = agreed_verdict(document, path)
        assert verdict, (seed, verdict)
        events.update(event for _, event, _ in verdict.tally)
        for _ in range(MUTANTS_A_CODE):
            mutant = random_codes.spoiled(rng, document, symmetries)
            verdict = agreed_verdict(mutant, path)
            assert not verdict or random_codes.claims_hold(mutant), seed
            outcomes["met a logical" if "logical lighter" in str(verdict) else verdict.status] += 1
    print(outcomes)
    assert len(events) == 7
    assert min(outcomes[name] for name in ("met a logical", "rejected", "unreadable")) > len(seeds) / 5


@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 1500), marks=pytest.mark.slow)], ids=len)
def test_prices_with_every_other_rule_stop_at_the_true_distance(seeds, tmp_path):
    """Nearly every light stabilizer is a cap, so few logicals but the cheapest are left to meet."""
    path, outcomes = tmp_path / "certificate.json", Counter()
    for seed in seeds:
        rng = random.Random(seed)
        n, hx, hz, symmetries, exchange = rng.choice([random_codes.bicycle] * 3 + [random_codes.unstructured])(rng)
        document = builder.certificate(n, hx, hz)
        if not document["distance"] or (distance := builder.set_witness(document, "x")) < 2:
            continue
        stabilizers = builder.span(map(builder.bits, hx))
        lightest = builder.bits(document["distance"]["x"]["witness"])
        witness = max((builder.support(lightest ^ word) for word in stabilizers), key=len)
        builder.set_witness(document, "x", witness)
        sums = {word: builder.support(index) for index, word in enumerate(stabilizers) if word}
        overlap = [sums[word] for word in sorted(sums, key=int.bit_count)[:40]]
        symmetries = rng.choice([[], symmetries, [[shift[q] for q in shift] for shift in symmetries]])
        surcharges = random_codes.random_surcharges(rng, n, symmetries if rng.random() < 0.8 else [])
        kept = all([surcharges[q] for q in permutation] == surcharges for permutation in symmetries)
        parity = not builder.reduced(2**n - 1, builder.echelon(map(builder.bits, hz))[0]) and rng.random() < 0.7
        evidence = {"parity": parity, "symmetries": symmetries, "overlap": overlap, "surcharges": surcharges}
        for lower in range(distance, min(distance + 1, len(witness)) + 1):
            if exchange:
                builder.set_witness(document, "z", sorted(exchange[qubit] for qubit in witness))
                builder.set_rule(document, "z", lower, "exchange", permutation=exchange)
            roots = random_codes.random_roots(rng, n, symmetries, lower - 1 - (parity and lower % 2 == 0))
            roots = random_codes.affordable(roots, hx, overlap, surcharges)
            builder.set_search(document, "x", lower, roots=roots, rng=rng, **evidence)
            outcome = "changes a surcharge" if not kept else "verified" if lower == distance else "logical lighter"
            assert outcome in str(agreed_verdict(document, path)), seed
            outcomes[outcome] += 1
    print(outcomes)
    assert len(outcomes) == 3


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.thorough
def test_checkers_agree_on_rows_longer_than_a_head(seed, tmp_path):
    """replay.c stores the qubits of a row past the twelfth apart."""
    rng, n = random.Random(seed), 30
    document = builder.certificate(n, [], [builder.support(rng.getrandbits(n)) for _ in range(18)])
    distance = builder.set_witness(document, "x")
    builder.set_search(document, "x", distance, rng=rng, roots=[[0, 1], *([qubit] for qubit in range(n))])
    assert agreed_verdict(document, tmp_path / "true.json").replayed_nodes > 0
    builder.set_witness(document, "x", max(document["basis"]["LX"], key=len))
    builder.set_search(document, "x", distance + 1, replay_depth=2)
    assert "logical lighter" in agreed_verdict(document, tmp_path / "false.json").reason


def test_girth_is_exact_on_random_graphs(tmp_path):
    rng, girths = random.Random(0), set()
    for _ in range(150):
        n = rng.randint(3, 16)
        document = builder.certificate(n, [], [rng.sample(range(n), rng.choice([2, 2, 3])) for _ in range(n * 2 // 3)])
        assert agreed_verdict(document, tmp_path / "true.json")
        girths.add(document["graph"]["z"]["girth"])
        if document["graph"]["z"]["girth"]:
            document["graph"]["z"] |= {"girth": None, "cycle": []}
            assert "a cycle shorter" in agreed_verdict(document, tmp_path / "false.json").reason
    assert girths >= {None, 4, 6, 8, 10}
