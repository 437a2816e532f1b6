"""Each kind of code, from its generators to a verified certificate."""

import pytest

import certify
from certify.codes.classical import ClassicalCode
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.distance.bounds import Methods
from certify.distance.disjoint_forms import DisjointFormsMethod
from certify.distance.methods import METHODS
from certify.formats.source import Source
from certify.prover.driver import ProofSettings, prove_source
from certify.prover.kinds.reducers import reduce_source
from certify.runtime.stop import Stop
from tests.codes import brute_force, families
from tests.distance.oracles import span

RANDOM_CODES = {
    "stabilizer": brute_force.random_stabilizer_code,
    "subsystem": brute_force.random_subsystem_code,
    "classical": brute_force.random_classical_code,
}
COMPLETE_METHODS = [method for method in METHODS.exhaustive if method is not DisjointFormsMethod]
CHOICES = {"any": METHODS} | {method.__name__: Methods([], [method]) for method in COMPLETE_METHODS}
QUICK, THOROUGH = 40, 2000


def verified(code, folder, methods=METHODS):
    """k, the gauge qubits and the exact distance, as the verifier confirms them."""
    certificate = prove_source(Source("code", code), ProofSettings(methods=methods))
    certificate.save(folder / "certificate.json")
    verdict = certify.verify_file(folder / "certificate.json", jobs=1)
    assert verdict.status == "verified", verdict.reason
    assert verdict.n == code.n
    assert verdict.distance is None or verdict.distance.lower == verdict.distance.upper
    if verdict.distance and not isinstance(code, ClassicalCode):
        assert len({column // 3 for column in verdict.document["distance"]["witness"]}) == verdict.distance.upper
    return verdict.k, verdict.gauge_qubits or 0, verdict.distance and verdict.distance.lower


@pytest.mark.parametrize("seeds", [range(QUICK), pytest.param(range(QUICK, THOROUGH), marks=pytest.mark.slow)])
@pytest.mark.parametrize("choice", CHOICES)
@pytest.mark.parametrize("kind", RANDOM_CODES)
@pytest.mark.thorough
def test_random_codes_agree_with_brute_force(kind, choice, seeds, tmp_path):
    distances = set()
    first = THOROUGH * list(CHOICES).index(choice)
    for seed in seeds:
        code = RANDOM_CODES[kind](first + seed)
        expected = brute_force.parameters(code)
        assert verified(code, tmp_path, CHOICES[choice]) == expected, first + seed
        distances.add(expected[2])
    assert distances >= {None, 1, 2, 3}


@pytest.mark.parametrize("kind", RANDOM_CODES)
def test_a_problem_lists_its_kernel(kind):
    small = (code for code in map(RANDOM_CODES[kind], range(150)) if code.n <= (12 if kind == "classical" else 4))
    problems = [each for code in small for each in reduce_source(Source("", code), False, Stop()).problems.values()]
    assert len(problems) > 5
    for problem in problems:
        null_words = span(map(brute_force.bits_of, problem.null_words))
        kernel = span(map(brute_force.bits_of, problem.null_words + problem.logicals))
        assert problem.lists_kernel
        assert kernel == brute_force.meeting_evenly(problem.width, map(brute_force.bits_of, problem.checks))
        rows = map(brute_force.bits_of, problem.checks + problem.observables)
        assert null_words == brute_force.meeting_evenly(problem.width, rows)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (families.FIVE_QUBIT, (1, 0, 3)),
        (families.cyclic_xzzx(3), (1, 0, 7)),
        (families.xzzx_surface(5), (1, 0, 5)),
        (families.bacon_shor(4, 5), (1, 12, 4)),
        (families.simplex_product(3, 1), (9, 16, 4)),
        (families.GOLAY, (12, 0, 7)),
        (ClassicalCode(23, checks=families.GOLAY.generators), (11, 0, 8)),
        (StabilizerCode(2, ()), (2, 0, 1)),
        (SubsystemCode(2, ()), (2, 0, 1)),
        (ClassicalCode(3, checks=()), (3, 0, 1)),
        (ClassicalCode(3, generators=()), (0, 0, None)),
    ],
    ids=str,
)
def test_known_codes(code, expected, tmp_path):
    assert verified(code, tmp_path) == expected


@pytest.mark.parametrize("code", [families.simplex_product(3, 1), families.bacon_shor(4, 4)], ids=str)
def test_a_disguised_css_subsystem_code_is_split_into_its_halves(code):
    disguised = SubsystemCode(code.n, families.under_random_cliffords(code.n, code.gauge, seed=3))
    document = prove_source(Source("code", disguised), ProofSettings()).to_json()
    kept = [len(part["proof"]["checks"]) for part in document["distance"]["proof"]["parts"]]
    assert 2 * max(kept) <= len(document["code"]["centre"])


def test_a_long_sparse_classical_code_lists_only_some_codewords(tmp_path):
    code = ClassicalCode(9000, checks=tuple((bit, bit + 1) for bit in range(9000) if bit % 3 < 2))
    (problem,) = reduce_source(Source("", code), False, Stop()).problems.values()
    assert not problem.lists_kernel
    assert verified(code, tmp_path) == (3000, 0, 3)


@pytest.mark.parametrize("code", [families.FIVE_QUBIT, families.bacon_shor(2, 2), families.GOLAY], ids=str)
def test_what_only_css_codes_have_is_refused_by_name(code):
    source = Source("mine", code)
    for use in (
        lambda: certify.prove(source, each_side=True),
        lambda: certify.prove(source, basis=([[1]], [[1]])),
        lambda: certify.matrices(source),
    ):
        with pytest.raises(certify.InputError, match=r"mine is a (stabilizer|subsystem|classical) code.* only for CSS"):
            use()
