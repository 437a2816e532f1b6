"""Forgeries aimed between the rules: at their interplay, at state that could leak, and at the reading of large logs."""

import ctypes
import json
import random
from contextvars import Context

import pytest

from certify.verifier import compiled_library, verify, verify_file
from tests.verifier import builder, codes, random_codes
from tests.verifier.builder import REPLAY, branch, encode, pack, piece

MET_A_LOGICAL = "T is a logical lighter than `lower`"
LEFT_OPEN = "the records end before the node is closed"

in_both_languages = pytest.mark.parametrize("pure", [False, True], ids=["C", "Python"])


def assert_fails(path, reason, status="rejected", **options):
    verdict = verify_file(path, jobs=1, **options)
    assert verdict.status == status, verdict
    assert reason in verdict.reason


def two_chains(length, padding=()):
    """Repetition codes of `length` and `length` + 1 qubits. d_X is `length`, and the longer chain is the witness."""
    short, long = list(range(length)), list(range(length, 2 * length + 1))
    hz = [*padding, *([qubit, qubit + 1] for chain in (short, long) for qubit in chain[:-1])]
    document = builder.certificate(2 * length + 1, [], hz, ([short, long], [short[:1], long[:1]]))
    builder.set_witness(document, "x", long)
    return document


def claim(document, lower, first_roots=(), logs=(), **evidence):
    """`logs` are pieces for the first roots. A root for each other qubit follows, and is replayed."""
    roots = [*first_roots, *([qubit] for qubit in range(document["code"]["n"]) if [qubit] not in first_roots)]
    proof = {"parity": False, "symmetries": [], "derived": [], "overlap": [], "roots": roots} | evidence
    builder.set_rule(document, "x", lower, "search", **proof)
    document["log"]["x"] = builder.chunks(b"".join(map(piece, logs)) + encode(REPLAY) * (len(roots) - len(logs)))
    return document


# Each proof is right for the true distance, 4, so it is the claim of 5 alone that fails.
@in_both_languages
@pytest.mark.parametrize(
    ("roots", "logs", "reason"),
    [
        pytest.param([[1, 2]], [], MET_A_LOGICAL, id="a pair's cap is not in force under the pair"),
        pytest.param([[0], [1, 2]], [], MET_A_LOGICAL, id="nor under an earlier root"),
        pytest.param([[1, 2, 4]], [], MET_A_LOGICAL, id="a triple's cap allows two"),
        pytest.param([[0, 4], [1, 5], [2, 6], [3, 7]], [], MET_A_LOGICAL, id="a pair does not ban its qubits"),
        pytest.param(
            [[0], [2, 3]],
            [encode(pack(0), branch(0), pack(1), branch(1), pack(2))],
            LEFT_OPEN,
            id="a log that leans on a later pair",
        ),
    ],
)
def test_large_roots_hide_no_logical(roots, logs, reason, pure, save):
    assert verify_file(save(claim(two_chains(4), 4, roots, logs)), jobs=1, pure=pure)
    assert_fails(save(claim(two_chains(4), 5, roots, logs)), reason, pure=pure)


def test_a_root_that_holds_an_earlier_pair_is_refused(save):
    assert_fails(save(claim(two_chains(4), 4, [[0, 2], [0, 1, 2]])), "root 1, after 1 bytes: Roots: column 2 is not")


def test_a_root_that_breaks_an_overlap_cap_is_refused(save):
    document = codes.toric()
    crowded = document["code"]["HX"][0][:3]
    assert_fails(save(claim(document, 4, [crowded], overlap=[[0]])), f"Roots: column {crowded[2]} is not free")


@in_both_languages
def test_large_roots_with_overlap_caps_and_symmetries_stop_at_the_true_distance(pure, save):
    outcomes = []
    for seed in range(150):
        rng = random.Random(seed)
        n, hx, hz, symmetries, _ = random_codes.bicycle(rng)
        document = builder.certificate(n, hx, hz)
        if not document["distance"] or (distance := builder.set_witness(document, "x")) < 3:
            continue
        stabilizers = builder.span(map(builder.bits, hx))
        lightest = builder.bits(document["distance"]["x"]["witness"])
        builder.set_witness(document, "x", max((builder.support(lightest ^ word) for word in stabilizers), key=len))
        evidence = {"symmetries": symmetries, "overlap": [[row] for row in range(len(hx))]}
        for lower in (distance, distance + 1):
            roots = [sorted(rng.sample(range(n), 2)), *builder.orbit_roots(n, symmetries)]
            builder.set_search(document, "x", lower, roots=roots, rng=rng, **evidence)
            verdict = verify_file(save(document), jobs=1, pure=pure)
            assert verdict if lower == distance else MET_A_LOGICAL in verdict.reason, (seed, verdict)
            outcomes.append(verdict.status)
    assert outcomes.count("rejected") >= 10


@in_both_languages
def test_a_piece_leaves_no_ban_behind_for_its_sibling(pure, save):
    """The first piece bans qubit 2 on its way to a dead end, and the second needs it for the logical 0, 2, 3."""
    hz = [[0, 1, 3], [1, 2, 3], [1], [4, 5], [5, 6], [6, 7]]
    document = builder.certificate(8, [], hz)
    builder.set_witness(document, "x", [4, 5, 6, 7])
    first, second = encode(pack(1), branch(1), pack(2), pack(2)), encode(pack(1))
    records = encode(pack(0), branch(0)) + piece(first) + piece(second) + encode(REPLAY) * 7
    claim(document, 4)["log"]["x"] = builder.chunks(records)
    assert_fails(save(document), f"root 0, after {len(records) - 7} bytes: {LEFT_OPEN}", pure=pure)


@in_both_languages
def test_an_exchange_falls_with_the_search_that_it_leans_on(pure, save):
    document = codes.steane()
    for side in "xz":
        builder.set_witness(document, side, list(range(7)))
    builder.set_rule(document, "x", 7, "exchange", permutation=list(range(7)))
    builder.set_search(document, "z", 7, replay_depth=1)
    assert_fails(save(document), MET_A_LOGICAL, pure=pure)


@in_both_languages
def test_parity_keeps_the_even_weight_just_below_an_odd_bound(pure, save):
    hx, hz, basis, _, _ = codes.toric_checks(4)
    document = builder.certificate(32, hx, hz, basis)
    builder.set_witness(document, "x", sorted(basis[0][0] + basis[0][1]))
    assert_fails(save(claim(document, 5, parity=True)), MET_A_LOGICAL, pure=pure)


@pytest.mark.parametrize("hz", [[[0, 1]], [[0, 1], [0, 1]]], ids=["through infinity", "between two rows"])
def test_the_cycle_rule_sees_parallel_edges(hz, save):
    document = builder.certificate(5, [], [*hz, [2, 3], [3, 4]])
    builder.set_witness(document, "x", [2, 3, 4])
    builder.set_rule(document, "x", 3, "cycle")
    assert_fails(save(document), "Cycle: there is a logical lighter")


@in_both_languages
def test_a_logical_at_the_greatest_depth_is_met(pure, save):
    assert_fails(save(claim(two_chains(verify.MAX_WEIGHT), 256)), MET_A_LOGICAL, pure=pure)


@pytest.mark.thorough
def test_row_numbers_do_not_wrap_at_sixteen_bits(save):
    first = 1 << 16
    document = two_chains(2, padding=[[]] * first)
    assert verify_file(save(claim(document, 2, [[0]], [encode(pack(first))])), jobs=1)
    assert_fails(save(claim(document, 2, [[0]], [encode(pack(0))])), "Pack: the row is even")
    assert_fails(save(claim(document, 3)), MET_A_LOGICAL)


# Prices. Each claim is false: the cap may stop one of the first two chains, but never both.


def priced_claim(lengths, surcharges, first_roots=()):
    evidence = {"overlap": [[0]], "surcharges": surcharges + [0] * lengths[2]}
    return claim(codes.chains(*lengths) | {"version": 2}, lengths[2], first_roots, **evidence)


@in_both_languages
@pytest.mark.parametrize(
    ("lengths", "surcharges", "root"),
    [
        pytest.param((3, 3, 4), [7] * 6, 0, id="a tie is within budget"),
        pytest.param((3, 3, 4), [1, 2, 3, 6, 0, 0], 0, id="so is a tie of unequal surcharges"),
        pytest.param((3, 3, 4), [0, 0, 0, 0, 0, 1], 0, id="an odd price rounds down to the cheaper half"),
        pytest.param((3, 3, 4), [0, 0, 1, 0, 0, 0], 3, id="and not up to the dearer"),
        pytest.param((3, 3, 4), [1, 0, 0, 0, 0, 0], 3, id="the root's own price counts"),
        pytest.param((3, 3, 4), [0, 255, 0, 0, 254, 0], 3, id="a miss by one among high surcharges"),
        pytest.param((3, 4, 4), [255] * 3 + [0] * 4, 0, id="the lighter part of an odd stabilizer is the cheaper"),
        pytest.param((4, 3, 4), [0] * 4 + [255] * 3, 4, id="also when it comes second"),
        pytest.param((1, 1, 2), [255, 0], 0, id="a root that is over budget is not closed for that"),
    ],
)
def test_the_cheapest_logical_is_met(lengths, surcharges, root, pure, save):
    run = verify.Run(library=None if pure else compiled_library())
    assert MET_A_LOGICAL in verify.verify(save(priced_claim(lengths, surcharges)), run).reason
    search = run.workloads["log.x"].search
    assert next(index for index in range(sum(lengths)) if meets_a_logical(search, index, pure)) == root


def failure_of(search, root, records, pure):
    """Why these records do not close a root of weight 1, or None."""
    node = verify.Node(search, root).take(*search.roots[root]).rule_caps()
    task = verify.Task("x", root, node.taken, list(node.banned), [], records, 0)
    worker = verify.Worker({"x": verify.SearchWorkload(search, "x", "x")}, None if pure else compiled_library())
    try:
        Context().run(worker.run, [task], ctypes.c_int())
    except verify.Rejected as error:
        return str(error)
    return None


def meets_a_logical(search, root, pure):
    return MET_A_LOGICAL in (failure_of(search, root, encode(REPLAY), pure) or "")


@in_both_languages
@pytest.mark.parametrize("surcharges", [[255, 255, 255, 0], [0, 0, 255, 0], [255, 0, 0, 0], [0, 0, 0, 255]])
def test_an_earlier_root_allows_all_its_qubits_but_any_one(surcharges, pure, save):
    document = priced_claim((3, 4, 4), surcharges + [0] * 3, [[0, 1, 3], [1, 2, 3], [2, 3]])
    assert_fails(save(document), MET_A_LOGICAL, pure=pure)


@in_both_languages
def test_a_piece_inherits_what_its_node_has_spent(pure):
    """Qubit 0 is taken outside the piece. Only its surcharge puts qubit 2 over budget, once the piece takes 1."""
    checks, records = [[0, 1], [1, 2], [3, 4], [4, 5]], encode(pack(0), branch(0), pack(1))
    search = bare_search(6, checks, [0, 3], 4, [1, 0, 0, 0, 0, 0])
    assert failure_of(search, 0, records, pure) is None
    search = bare_search(6, checks, [0, 3], 4, [0] * 6)
    assert LEFT_OPEN in failure_of(search, 0, records, pure)


@in_both_languages
@pytest.mark.parametrize("second", [255, 256])
def test_the_highest_surcharges_hide_no_logical_at_the_greatest_depth(second, pure):
    """A first chain of 255 costs 65,025 extra. That loses to a second of 255, but is cheaper than one of 256."""
    n, chain = 255 + second, list(range(255))
    hz = [[qubit, qubit + 1] for qubit in range(n - 1) if qubit != 254]
    search = bare_search(n, hz, [0, 255], 256, [255] * 255 + [0] * second)
    assert search.price(chain) == 255 * (65536 + 255)
    for root, rows, is_met in ((0, range(254), second == 256), (255, range(254, 508), second == 255)):
        records = b"".join(encode(pack(row), branch(row)) for row in rows) + encode(builder.STABILIZER)
        assert (MET_A_LOGICAL in failure_of(search, root, records, pure)) == is_met


def test_a_budget_past_32_bits_does_not_wrap():
    """The cap on every qubit has a budget of 2^32. The logical is 0, 1, 2."""
    n = verify.MAX_QUBITS
    search = bare_search(n, [[0, 1], [1, 2]], [0, 3], 6, [0] * n)
    assert search.budgets == [1 << 32]
    assert meets_a_logical(search, 0, pure=False)


def bare_search(n, checks, observable, lower, surcharges):
    """The one stabilizer holds every qubit. No certificate is made, as one this large is slow to build."""
    side = verify.Side(n, checks, [observable])
    side.other = verify.Side(n, [range(n)], [])
    proof = {"parity": False, "symmetries": [], "derived": [], "overlap": [[0]], "surcharges": surcharges}
    return verify.EarlySearch(side, lower, proof | {"roots": [[q] for q in range(n)]}, "distance.x")


# A large log is read line by line, apart from the JSON parser. The two must see the same chunks.


@pytest.fixture
def write_large(monkeypatch, tmp_path):
    monkeypatch.setattr(verify, "TEXT_KEPT_WHOLE", 0)

    def write(text):
        (tmp_path / "large.json").write_bytes(text.encode())
        return tmp_path / "large.json"

    return write


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("order", ["xz", "zx"])
def test_lines_outside_the_log_do_not_stand_in_for_it(order, newline, write_large):
    document = codes.lopsided()
    honest = {side: builder.chunks(builder.log_bytes(document, side), 3) for side in order}
    document |= {"notes": {"decoys": honest["x"] + honest["z"]}, "log": honest}
    assert verify_file(write_large(json.dumps(document, indent=1).replace("\n", newline)), jobs=1)
    document["log"] = honest | {"x": [builder.chunk(encode(3))]}
    assert_fails(write_large(json.dumps(document, indent=1).replace("\n", newline)), "names no rule or no row")


@pytest.mark.parametrize("reference", ["0", "0" * 17])
def test_a_chunk_cannot_refer_to_a_line(reference, write_large):
    document = codes.steane()
    document["log"]["z"] = [reference]
    assert_fails(write_large(builder.dumps(document)), "does not start with z:", "unreadable")


def test_an_escape_does_not_hide_a_second_claim(write_large):
    text = builder.dumps(codes.steane()).replace('"lower": 3', '"lower": 7, "\\u006cower": 3', 1)
    assert_fails(write_large(text), "'lower' appears twice", "unreadable")
