"""Class, flipping, width and count: against enumeration, against published figures, and when a run is cut short."""

import json
import random
from collections import Counter

import pytest

import certify
from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.codes.error_model import ErrorModel
from certify.codes.pauli import dense_string
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.distance.search import engine
from certify.distance.search.engine import Tree
from certify.distance.symmetry.permutations import all_images
from certify.errors import InputError
from certify.formats.load import load_source
from certify.prover import driver
from certify.prover.claims.request import ClaimRequest
from certify.prover.driver import ProofSettings, prove_source
from certify.runtime.progress import Watcher
from tests.codes import families
from tests.codes.brute_force import meeting_evenly
from tests.codes.enumerated import Faults, Paulis, bits_of
from tests.verifier import claims, problems, test_random_claims
from tests.verifier import test_random_problems as inputs

CLAIM_KEYS = ("width", "class", "flipping", "count", "count_is_exact")


def checked(certificate, **options):
    """The verifier confirms it, and reads the same figures."""
    verdict = certify.verify(certificate, jobs=1, **options)
    assert verdict, verdict.reason
    assert all(certificate.claims_json().get(key) == verdict.to_json().get(key) for key in CLAIM_KEYS)
    for name in ("width", "logical_class", "flipping", "count", "count_is_exact"):
        assert getattr(certificate, name) == getattr(verdict, name)
    return certificate


def rows(matrix):
    return tuple(map(tuple, matrix))


def code_of(document):
    code = document["code"]
    if document["kind"] == "css":
        return CSSCode(code["n"], rows(code["HX"]), rows(code["HZ"]))
    if document["kind"] == "circuit":
        return ErrorModel(code["detectors"], code["observables"], rows(problems.decoded_faults(code)))
    kind = StabilizerCode if document["kind"] == "stabilizer" else SubsystemCode
    return kind(code["n"], rows(claims.generators_of(document)))


def as_text(document, operator):
    if document["kind"] == "circuit":
        return "*".join(f"L{observable}" for observable in operator)
    return dense_string(document["code"]["n"], tuple(operator))


def check_against_enumeration(seed):
    rng = random.Random(seed)
    document = test_random_claims.random_input(rng)
    truth, kind = test_random_claims.truth_of(document), document["kind"]
    operator = test_random_claims.random_operator(rng, document, dressed=True)
    operators = [test_random_claims.random_operator(rng, document) for _ in range(rng.randint(1, 3))]
    if kind == "css" and seed % 2:
        operator, *operators = rng.choices(claims.basis_of(document), k=3)
    asked = {"logical_class": as_text(document, operator), "flipping": [as_text(document, each) for each in operators]}
    if None in (truth.of_class(operator), truth.flipping(operators)):
        with pytest.raises(InputError, match="no set of faults flips"):
            certify.prove(code_of(document), jobs=1, **asked)
        return "refused"
    has_width = kind in ("css", "stabilizer")
    found = checked(certify.prove(code_of(document), jobs=1, count=True, width=has_width, **asked))
    assert found.complete, seed
    assert (found.logical_class, found.flipping) == (truth.of_class(operator), truth.flipping(operators)), seed
    if has_width:
        assert found.width.lower == truth.spanning_weight(), seed
        assert found.k > 2 or found.width.lower <= truth.width() <= found.width.upper, seed
    listed = [bits_of(word.operator[1] if word.operator else word) for word in found.lightest_logicals()]
    lightest = truth.lightest()
    if kind == "css":
        lightest = {pauli for pauli in lightest if pauli < 1 << found.n or pauli % (1 << found.n) == 0}
    assert sorted(listed) == sorted(lightest), seed
    return kind


@pytest.mark.thorough
def test_random_inputs_agree_with_enumeration():
    assert Counter(map(check_against_enumeration, range(80))).keys() >= {"css", "stabilizer", "subsystem", "circuit"}


@pytest.mark.slow
def test_many_more_agree_with_enumeration():
    assert len(Counter(map(check_against_enumeration, range(80, 1500)))) == 5


@pytest.mark.parametrize("seed", range(15))
def test_the_lightest_codewords_of_a_random_classical_code(seed):
    code = inputs.classical_code(random.Random(seed))["code"]
    words = meeting_evenly(code["n"], list(map(bits_of, code["H"]))) - {0} or {1 << code["n"]}
    n = code["n"] + (code["k"] == 0)  # A bit in no check gives such a code a codeword.
    found = checked(certify.prove(ClassicalCode(n, checks=rows(code["H"])), jobs=1, count=True))
    least = min(map(int.bit_count, words))
    assert sorted(map(bits_of, found.lightest_logicals())) == sorted(
        word for word in words if word.bit_count() == least
    )


def test_the_enumeration_knows_some_small_codes():
    five_qubit = Paulis(5, families.FIVE_QUBIT.stabilizers)
    assert (len(five_qubit.lightest()), five_qubit.width()) == (30, 3)
    assert Paulis(3, families.paulis("ZZI", "IZZ")).width() == 3
    assert Faults(1, [[0], [0, 1], [0, 2]]).of_class([0, 1]) == 2


@pytest.mark.parametrize(
    ("name", "number"), [("bb-72-12-6", 84), ("bb-144-12-12", 1884), ("pp-320-80-14", 60), ("bb-288-12-18", 336)]
)
def test_known_counts(name, number):
    found = checked(certify.prove(name, count=True, log_size=20_000), expect=f"count={2 * number}")
    assert found.count == {"x": number, "z": number} and found.count_is_exact
    assert len({word.pauli for word in found.lightest_logicals()}) == 2 * number


def test_the_golay_code_has_253_lightest_words():
    assert checked(certify.prove(families.GOLAY, count=True)).count == 253


def test_a_full_log_of_a_count_needs_no_replay():
    assert checked(certify.prove("bb-144-12-12", count=True, log_size="full"), replay=False).count_is_exact


LOPSIDED = CSSCode(6, (tuple(range(6)),), ((0, 1), (1, 2), (3, 4), (4, 5)))


@pytest.mark.parametrize(("each_side", "count"), [(False, {"x": 0, "z": 9}), (True, {"x": 2, "z": 9})])
def test_only_the_sides_that_attain_d_are_expected(each_side, count):
    assert checked(certify.prove(LOPSIDED, count=True, each_side=each_side), expect="count=9").count == count


@pytest.fixture
def given_basis_only(monkeypatch):
    """The search for a lighter basis is tested by itself."""
    reduce_source = driver.reduce_source
    monkeypatch.setattr(
        driver, "reduce_source", lambda source, _, *rest, **more: reduce_source(source, False, *rest, **more)
    )


def test_a_width_above_the_distance(given_basis_only):
    found = checked(certify.prove("pp-320-80-13", width=True, log_size=20_000), expect=["width>=15", "width<=27"])
    assert found.complete and (found.width.lower, found.width.upper) == (15, 27)


def test_a_certificate_without_claims_keeps_its_version():
    assert certify.prove("bb-72-12-6").to_json()["version"] < 3
    assert certify.prove("bb-72-12-6", flipping="Z0").to_json()["version"] == 4


def test_the_number_of_workers_changes_no_byte():
    asked = {"count": True, "logical_class": "X1*X3", "flipping": "Z0,X5", "width": True}
    assert (
        certify.prove("bb-72-12-6", jobs=1, **asked).to_json() == certify.prove("bb-72-12-6", jobs=3, **asked).to_json()
    )


def test_a_loaded_certificate_has_its_claims(tmp_path):
    proved = certify.prove("bb-72-12-6", count=True, logical_class="X1*X3")
    proved.save(tmp_path / "cert.json")
    loaded = certify.load(tmp_path / "cert.json")
    assert (loaded.logical_class, loaded.count, loaded.width) == (proved.logical_class, proved.count, None)
    assert loaded.complete
    assert (
        loaded.lightest_logicals() == proved.lightest_logicals()
        and len(loaded.witnesses["class"]) == loaded.logical_class
    )


@pytest.mark.parametrize("room", [10, 100, 1883])
def test_a_list_that_is_too_long_is_certified_as_at_least(room, monkeypatch, tmp_path):
    monkeypatch.setattr(engine, "MOST_LISTED", room)
    found = checked(certify.prove("bb-144-12-12", count=True, checkpoint=tmp_path / "work"))
    assert room / 2 <= found.count["x"] <= room and (found.count_is_exact, found.complete) == (False, False)
    assert f"than the {room:,} that a list may hold" in found.warnings[0] and not (tmp_path / "work").exists()
    assert certify.verify(found, expect=f"count>={room}") and not certify.verify(found, expect="count<=3768")


def test_a_list_may_be_exactly_full(monkeypatch):
    monkeypatch.setattr(engine, "MOST_LISTED", 1884)
    assert checked(certify.prove("bb-144-12-12", count=True)).count_is_exact


def test_where_no_rule_can_count_it_says_so(retune):
    retune(longest_count_ns=0, count_growth=0)
    found = checked(certify.prove(families.xzzx_surface(5), count=True), expect="count>=1")
    assert not found.count_is_exact and "no rule can count" in found.warnings[0]
    assert checked(certify.prove(families.xzzx_surface(5), count=True, time_limit=600)).count == 160


class Interrupter(Watcher):
    """Stops a run once a step with these words is partly done."""

    def __init__(self, words):
        self.words, self.settings = words, None

    def progress(self, description, fraction=None, seconds_left=None):
        if all(word in description for word in self.words) and (fraction is None or 0.3 < fraction < 1):
            self.settings.interrupt.set()


def interrupted(name, words, checkpoint, **asked):
    request = ClaimRequest.read(**{"width": False, "count": False, "logical_class": None, "flipping": None} | asked)
    watcher = Interrupter(words)
    watcher.settings = ProofSettings(claims=request, checkpoint=checkpoint, watcher=watcher, log_size=10_000)
    found = checked(prove_source(load_source(name), watcher.settings))
    assert not found.complete
    return found


@pytest.fixture
def batches(monkeypatch):
    """By weight limit."""
    counted, search = Counter(), Tree.search
    monkeypatch.setattr(Tree, "search", lambda tree, *rest: counted.update([tree.limit]) or search(tree, *rest))
    return counted


@pytest.mark.parametrize(
    ("asked", "words", "limit"),
    [({"count": True}, ["listing"], 14), ({"width": True}, ["width", "searching weight 15"], 15)],
    ids=["count", "width"],
)
def test_a_stopped_claim_is_valid_and_goes_on(asked, words, limit, tmp_path, batches, given_basis_only):
    name, work = "pp-320-80-14", tmp_path / "work"
    whole = certify.prove(name, jobs=1, log_size=10_000, **asked)
    all_batches = batches[limit]
    stopped = interrupted(name, words, work, **asked)
    assert stopped.distance == 14 and (stopped.count_is_exact is False or 14 <= stopped.width.lower < 16)
    saved = work.read_bytes()
    assert certify.prove(name, checkpoint=work).complete
    assert (
        json.loads(work.read_text().splitlines()[0])["work"].keys() >= json.loads(saved.splitlines()[0])["work"].keys()
    )
    batches.clear()
    assert certify.prove(name, jobs=1, log_size=10_000, checkpoint=work, **asked).to_json() == whole.to_json()
    assert 0 < batches[limit] < all_batches and not work.exists()


def test_claims_are_valid_even_if_d_is_not_known(tmp_path):
    found = interrupted("pp-320-80-14", ["preparing"], None, count=True, width=True, logical_class="X3", flipping="Z1")
    assert found.count is None and "before d was known" in found.warnings[0]
    assert found.width.upper == 25 and found.logical_class.upper <= 25 and found.flipping.upper <= 25


def test_an_estimate_includes_the_claims():
    plain, counted = (certify.estimate("bb-288-12-18", time_limit=600, count=count) for count in (False, True))
    assert plain.nodes == 0 and counted.nodes > 1e5
    assert certify.estimate("bb-72-12-6", time_limit=600, flipping="Z0", logical_class="X0").nodes == 0


def test_erasure_hides_no_orbit_that_a_list_lacks():
    """With next to no log, the verifier's own search must meet each."""
    document = certify.prove("bb-144-12-12", count=True, log_size=0).to_json()
    lists = document["claims"][0]["lists"]
    lists["z"] |= {"words": [], "count": 0, "proof": None}
    whole = lists["x"]
    assert len(whole["words"]) > 10 and certify.verify(document, jobs=1)
    for word in whole["words"]:
        count = whole["count"] - len(all_images(tuple(word), whole["symmetries"], most=whole["count"]))
        lists["x"] = whole | {"words": [other for other in whole["words"] if other != word], "count": count}
        assert "in no list" in certify.verify(document, jobs=1).reason
