"""Each claim beyond the distance, put straight to Lean: accepted when true, and rejected for each way to be false."""

import pytest

from certify.formal.claim import claim_of
from certify.formal.encoding import Case
from certify.formal.hints.kinds import hints_of
from tests.formal.documents import copied, opened
from tests.formal.further_claims import class_claim, count_claim, flipping_claim, width_claim, with_claims
from tests.formal.further_truth import all_is_true, basis, generators
from tests.verifier import builder, codes, kinds, problems

pytestmark = pytest.mark.formal

TORIC_SHIFTS, TORIC_EXCHANGE = codes.toric_checks(3)[3:]
INPUTS = {
    "css": opened(problems.in_version_3(codes.lopsided())),
    "stabilizer": opened(kinds.five_qubit()),
    "subsystem": opened(kinds.bacon_shor()),
    "circuit": opened(kinds.two_lines()),
    "classical": opened(kinds.hamming()),
    "toric": opened(problems.in_version_3(codes.toric_by_cycles(3))),
}
CODES = ["css", "stabilizer", "subsystem"]
BY_DISTANCE = {"rule": "distance"}


def claimed(kind, name):
    """For the CSS code, each bound is above d = 2."""
    document = copied(INPUTS[kind])
    if name == "count":
        symmetries = {"stabilizer": [kinds.CYCLIC_SHIFT], "toric": TORIC_SHIFTS}.get(kind, [])
        return with_claims(document, count_claim(document, symmetries))
    first, *_, last = basis(document)
    if name == "class":
        return with_claims(document, class_claim(document, sorted(set(first) ^ set(last))))
    return with_claims(document, {"flipping": flipping_claim, "width": width_claim}[name](document, [last]))


CASES = [
    *[(kind, name) for name in ("class", "flipping") for kind in [*CODES, "circuit"]],
    ("css", "width"),
    ("stabilizer", "width"),
    *[(kind, "count") for kind in INPUTS],
]
BOUNDS = [case for case in CASES if case[1] != "count"]
WITNESSED = [case for case in BOUNDS if case[1] != "width"]


@pytest.fixture
def fault(lean_checker):
    return lambda document: lean_checker(claim_of(document), hints_of(document))


def lower_of_d(document):
    distance = document["distance"]
    return min(distance[side]["lower"] for side in "xz") if "x" in distance else distance["lower"]


def some_list(document):
    lists = document["claims"][0]["lists"]
    return lists.get("x", lists)


@pytest.mark.parametrize(("kind", "name"), CASES)
def test_a_true_claim_is_accepted(kind, name, fault):
    document = claimed(kind, name)
    assert all_is_true(document)
    assert fault(document) is None


def test_each_of_several_claims_is_checked(fault):
    claims = [claimed("css", name)["claims"][0] for name in ("width", "count", "flipping", "class")]
    assert fault(with_claims(INPUTS["css"], *claims)) is None
    for at in (0, 2, 3):
        raised = copied(claims)
        raised[at]["lower"] += 1
        assert "too light" in fault(with_claims(INPUTS["css"], *raised))


@pytest.mark.parametrize(("kind", "name"), BOUNDS)
def test_a_lower_bound_that_is_too_high(kind, name, fault):
    document = claimed(kind, name)
    document["claims"][0]["lower"] += 1
    assert "too light" in fault(document)


@pytest.mark.parametrize(("kind", "name"), BOUNDS)
def test_an_upper_bound_that_is_too_low(kind, name, fault):
    document = claimed(kind, name)
    document["claims"][0]["upper"] -= 1
    assert "heavier than `upper`" in fault(document)


@pytest.mark.parametrize(("kind", "name"), BOUNDS)
def test_the_rule_distance_reaches_d_and_no_further(kind, name, fault):
    document = claimed(kind, name)
    document["claims"][0] |= {"lower": lower_of_d(document), "proof": BY_DISTANCE}
    assert fault(document) is None
    document["claims"][0]["lower"] += 1
    assert "above the lower bound on d" in fault(document)


@pytest.mark.parametrize(("kind", "name"), WITNESSED)
def test_a_witness_that_is_cut_short(kind, name, fault):
    document = claimed(kind, name)
    del document["claims"][0]["witness"][0]
    assert "the witness" in fault(document)


@pytest.mark.parametrize("kind", [*CODES, "circuit"])
def test_a_witness_of_another_class(kind, fault):
    document = claimed(kind, "class")
    document["claims"][0]["witness"] = class_claim(document, basis(document)[0])["witness"]
    document["claims"][0]["upper"] = 99
    assert "another class" in fault(document)


@pytest.mark.parametrize("kind", CODES)
def test_the_class_of_what_is_no_logical(kind, fault):
    document = claimed(kind, "class")
    document["claims"][0] |= {"operator": generators(document)[0], "lower": 1, "witness": [], "proof": BY_DISTANCE}
    assert "flips no observable" in fault(document)
    document["claims"][0] |= {"operator": [0], "witness": [0]}
    assert "anticommutes with a stabilizer" in fault(document)


@pytest.mark.parametrize("kind", [*CODES, "circuit"])
def test_a_check_that_empties_the_class_proves_nothing(kind, lean_checker):
    document = claimed(kind, "class")
    document["claims"][0]["lower"] += 1
    kind_hint, proofs, [further] = hints_of(document)
    checks, observable, *rest = further.fields[0]
    forged = Case(0, "class", (([*checks, observable], observable, *rest),))
    assert "does not hold on the whole class" in lean_checker(claim_of(document), (kind_hint, proofs, [forged]))


@pytest.mark.parametrize(("kind", "name"), [case for case in BOUNDS if case[1] != "class" and case[0] in CODES])
def test_operators_that_do_not_commute_with_the_group(kind, name, fault):
    document = claimed(kind, name)
    document["claims"][0] |= {"lower": 1, "proof": BY_DISTANCE}
    document["claims"][0]["operators"].append(generators(document)[0] if kind == "subsystem" else [0])
    assert "anticommutes with a generator" in fault(document)


@pytest.mark.parametrize("kind", ["css", "stabilizer"])
def test_a_stabilizer_bounds_no_width(kind, fault):
    """Nothing flips it, so any bound holds for its problem."""
    document = claimed(kind, "width")
    document["claims"][0] |= {"operators": generators(document)[:1], "lower": 9, "upper": 9}
    document["claims"][0]["proof"]["roots"] = [[column] for column in range(3 * document["code"]["n"])]
    assert "no operator flips a row of the basis" in fault(document)


@pytest.mark.parametrize(("kind", "place"), [("stabilizer", 10), ("circuit", 2)])
def test_an_operator_out_of_range(kind, place, lean_checker):
    document = claimed(kind, "flipping")
    hints = hints_of(document)
    document["claims"][0]["operators"][0].append(place)
    assert "does not exist" in lean_checker(claim_of(document), hints)


@pytest.mark.parametrize(("kind", "name"), [("classical", "class"), ("classical", "flipping"), ("circuit", "width")])
def test_a_claim_on_a_kind_that_cannot_make_it(kind, name, lean_checker):
    other = claimed("stabilizer", name)
    claim, hints = (claim_of(INPUTS[kind]), claim_of(other)[1]), (*hints_of(INPUTS[kind]), hints_of(other)[2])
    assert "does not apply" in lean_checker(claim, hints)


def test_a_claim_without_its_own_hints(lean_checker):
    claim = claim_of(claimed("css", "class"))
    assert "has no hints" in lean_checker(claim, hints_of(INPUTS["css"]))
    assert "for another further claim" in lean_checker(claim, hints_of(claimed("css", "flipping")))


@pytest.mark.parametrize("kind", INPUTS)
@pytest.mark.parametrize("error", [-1, 1])
def test_a_count_that_is_off_by_one(kind, error, fault):
    document = claimed(kind, "count")
    some_list(document)["count"] += error
    assert "not the number of listed words" in fault(document)


@pytest.mark.parametrize("kind", INPUTS)
def test_a_list_that_lacks_an_orbit_is_only_a_lower_bound(kind, fault):
    document = claimed(kind, "count")
    listing = some_list(document)
    listing["count"] -= len(builder.images(listing["words"].pop(), listing["symmetries"]))
    assert f"a logical that is {'not listed' if listing['words'] else 'too light'}" in fault(document)
    listing["proof"] = BY_DISTANCE
    assert "not below the lower bound" in fault(document)
    listing["proof"] = None
    assert fault(document) is None


def with_other_words(document, change):
    """The claim and hints of a count whose first list is changed after its images were taken."""
    kind_hint, proofs, [further] = hints_of(document)
    (words, proof), *others = further.fields[0]
    words = change(words)
    some_list(document)["count"] = len(words)
    return claim_of(document), (kind_hint, proofs, [Case(3, "count", ([(words, proof), *others],))])


@pytest.mark.parametrize("kind", INPUTS)
def test_a_word_cannot_be_counted_twice(kind, lean_checker):
    twice = with_other_words(claimed(kind, "count"), lambda words: [*words, words[-1]])
    assert "words repeat" in lean_checker(*twice)
    reversed_too = with_other_words(claimed(kind, "count"), lambda words: sorted([*words, words[-1][::-1]]))
    assert "does not increase" in lean_checker(*reversed_too)


def test_a_symmetry_must_keep_the_list(lean_checker):
    """The search from one root of each orbit never meets the last word."""
    claim, hints = with_other_words(claimed("toric", "count"), lambda words: words[:-1])
    assert "an image of a listed word is not listed" in lean_checker(claim, hints)


def test_exactness_needs_a_proof(lean_checker):
    document = claimed("classical", "count")
    claim = claim_of(document)
    some_list(document)["proof"] = None
    assert "nothing proves that the count is exact" in lean_checker(claim, hints_of(document))


@pytest.mark.parametrize(
    ("kind", "word", "reason"),
    [
        ("classical", [0, 1, 3], "no logical"),
        ("classical", [0, 1, 3, 4], "another weight"),
        ("css", [0, 1], "no logical"),
    ],
)
def test_a_listed_word_that_does_not_belong(kind, word, reason, fault):
    """The last is a stabilizer."""
    document = claimed(kind, "count")
    lists = document["claims"][0]["lists"]
    listing = lists.get("z", lists)
    listing |= {"words": [*listing["words"], word], "count": listing["count"] + 1}
    assert reason in fault(document)


def test_only_the_lightest_are_counted(fault):
    document = claimed("classical", "count")
    some_list(document).update(weight=7, words=[list(range(7))], count=1, proof=None)
    assert "`weight` is above" in fault(document)


def test_a_heavier_side_has_no_logical_of_weight_d(fault):
    document = claimed("css", "count")
    some_list(document).update(weight=2, words=[], count=0, proof=BY_DISTANCE)
    assert all_is_true(document)
    assert fault(document) is None


def test_a_count_by_exchange(fault):
    exchange = {"rule": "exchange", "permutation": TORIC_EXCHANGE}
    document = claimed("toric", "count")
    document["claims"][0]["lists"]["z"]["proof"] = exchange
    assert fault(document) is None

    def changed(side, **values):
        copy = copied(document)
        copy["claims"][0]["lists"][side] |= values
        return fault(copy)

    assert "no proof of its own" in changed("x", proof=exchange)
    assert "no proof of its own" in changed("x", proof=None)
    assert "another weight" in changed("x", weight=2, words=[], count=0, proof=BY_DISTANCE)
    assert "is not listed" in changed("z", words=[], count=0)
    assert "does not swap the sides" in changed("z", proof=exchange | {"permutation": list(range(18))})


def test_faults_that_repeat_are_not_counted(fault):
    """Two equal faults would be two words of the problem, but one set in the specification."""
    document = copied(INPUTS["circuit"])
    document["code"] = {"detectors": 0, "observables": 1, "count": 2, "faults": [[0], [0]]}
    document["distance"] = problems.bound([0], 1, {"rule": "trivial"})
    assert fault(document) is None
    assert "the faults repeat" in fault(with_claims(document, count_claim(document)))
