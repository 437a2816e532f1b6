"""What `--lighten` promises: a canonical basis that is never heavier, and published weights from bare matrices."""

import random
import threading
import time

import pytest

import certify
from certify.algebra import gf2
from certify.bases.lighter import lighter_css_basis, lighter_stabilizer_basis
from certify.codes.basis import canonical_basis, validate_basis
from certify.codes.css import SIDES, CSSCode
from certify.codes.pauli import weight
from certify.codes.stabilizer import StabilizerCode
from certify.formats.load import load_source
from certify.formats.source import Source
from certify.prover.kinds.css_basis import choose_basis
from certify.prover.kinds.reducers import reduce_source
from certify.runtime.stop import Stop
from tests.bases.support import basis_for, heaviest_row, shuffled
from tests.benchmarks import families
from tests.codes.brute_force import random_stabilizer_code
from tests.codes.families import FIVE_QUBIT, as_paulis, cyclic_xzzx, under_random_cliffords
from tests.families.examples import definition

GROSS = families.named("bb-144-12-12")


def burden(code, basis):
    return heaviest_row(code, basis), sum(weight(code.n, row) for row in basis.lx + basis.lz)


def random_css_code(seed):
    """Any checks at all, empty and repeated ones too; or a bicycle code, for its symmetry."""
    chance = random.Random(seed)
    if seed % 3 == 0:
        size = chance.choice((6, 7, 8, 9, 12, 14, 15))
        a, b = (chance.sample(range(size), chance.choice((2, 4))) for _ in range(2))
        return families.generalized_bicycle(size, a, b)
    n = chance.randint(1, 24)
    hx = [chance.getrandbits(n) for _ in range(chance.randint(0, n // 2))]
    kernel = gf2.kernel(hx, n)
    hz = chance.choices(kernel, k=chance.randint(0, len(kernel)))
    return CSSCode(n, *(tuple(map(gf2.to_word, rows)) for rows in (hx, hz)))


def with_mixed_generators(code):
    """As a stabilizer code that no frame makes CSS: each X check is multiplied by the Z check of the same number."""
    paulis = as_paulis(code)
    x, z = paulis[: len(code.hx)], paulis[len(code.hx) :]
    return StabilizerCode(code.n, (*z, *(first + second for first, second in zip(x, z, strict=True))))


@pytest.mark.parametrize("seed", [*range(24), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(24, 400))])
def test_random_codes_get_a_canonical_basis_that_is_never_heavier(seed):
    css, other = random_css_code(seed), random_stabilizer_code(seed)
    given = canonical_basis(css)
    assert burden(css, basis_for(css, True, given)) <= burden(css, given)
    found = lighter_css_basis(css, given, [], Stop()).basis
    validate_basis(css, found)
    assert burden(css, found) <= burden(css, given)
    assert burden(other, basis_for(other, True)) <= burden(other, basis_for(other, False))


@pytest.mark.parametrize("code", [GROSS, shuffled(GROSS, 1)], ids=["plain", "shuffled"])
def test_the_gross_code_has_a_basis_of_lightest_logicals(code):
    assert heaviest_row(code, basis_for(code, True)) == 12


def test_a_lifted_product_reaches_its_published_weight():
    code = shuffled(load_source(definition("lp-f2-320-64-10")).code, 0)
    basis = basis_for(code, True)
    assert (code.n, basis.k, heaviest_row(code, basis)) == (320, 64, 10)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_lifted_product_over_f4_reaches_its_published_weight(seed):
    code = shuffled(load_source(definition("lp-f4-476-56-12") | {"rows": "raw"}).code, seed)
    basis = basis_for(code, True)
    assert (code.n, basis.k) == (476, 56) and heaviest_row(code, basis) <= 14


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "recipes_weight"),
    [("pp-320-80-14", 25), ("pp-448-112-18", 27), ("pp-2048-512-24", 27), ("q4-j3-l10-p41-d13-w11", 25)],
)
def test_bare_matrices_reach_the_weight_of_their_recipe(name, recipes_weight):
    code = shuffled(families.named(name), 0)
    assert heaviest_row(code, basis_for(code, True)) <= recipes_weight


def test_a_css_code_in_disguise_is_lightened_as_one():
    code = StabilizerCode(GROSS.n, under_random_cliffords(GROSS.n, as_paulis(GROSS), 0))
    assert heaviest_row(code, basis_for(code, True)) == 12


def test_a_stabilizer_code_that_is_css_in_no_frame_is_lightened():
    code = with_mixed_generators(families.named("bb-90-8-10"))
    assert heaviest_row(code, basis_for(code, True)) == 10 < heaviest_row(code, basis_for(code, False))


@pytest.mark.parametrize("code", [GROSS, FIVE_QUBIT, cyclic_xzzx(3)], ids=repr)
def test_the_hints_hold_logicals_that_span_all_classes(code):
    reduced = reduce_source(Source("code", code), True, Stop())
    heaviest = max(len(row) for problem in reduced.problems.values() for row in problem.logicals)
    for problem in reduced.problems.values():
        observables = list(map(gf2.to_bits, problem.observables))
        light = [gf2.to_bits(hint) for hint in reduced.hints if len(hint) <= heaviest and problem.is_logical(hint)]
        classes = [sum(gf2.dot(word, row) << place for place, row in enumerate(observables)) for word in light]
        assert gf2.rank(classes) == len(observables)


def test_hints_that_are_no_logicals_do_no_harm():
    hints = [(), (0,), (3, 3), (5, 1), (-1, 2), (10**6,), GROSS.hx[0]]
    validate_basis(GROSS, lighter_css_basis(GROSS, canonical_basis(GROSS), hints, Stop()).basis)
    basis = basis_for(FIVE_QUBIT, False)
    assert lighter_stabilizer_basis(FIVE_QUBIT, basis, hints, Stop()).basis == basis


def test_the_certificate_is_valid_and_the_same_for_any_jobs():
    first, second = (certify.prove(GROSS, lighten=True, jobs=jobs) for jobs in (1, 2))
    assert certify.verify(first) and first.to_json()["basis"] == second.to_json()["basis"]


def test_a_stop_that_is_already_set_leaves_the_basis():
    stop, given = Stop(), canonical_basis(GROSS)
    stop.set()
    assert lighter_css_basis(GROSS, given, [], stop).basis is given


@pytest.mark.parametrize("seconds", [0.02, *(pytest.param(s, marks=pytest.mark.slow) for s in (0.3, 1.0, 1.5, 2.5))])
def test_a_stop_ends_the_search_with_a_valid_basis(seconds):
    code, stop = families.named("pp-320-80-14"), Stop()
    given, timer = canonical_basis(code), threading.Timer(seconds, stop.set)
    start = time.process_time()
    timer.start()
    found = lighter_css_basis(code, given, [], stop).basis
    timer.join()
    assert time.process_time() - start < seconds + 1
    validate_basis(code, found)
    assert burden(code, found) <= burden(code, given)


def test_a_basis_too_large_to_search_is_kept():
    code = CSSCode(1100, (), ())
    given = canonical_basis(code)
    found = lighter_css_basis(code, given, [], Stop())
    assert found.basis is given and len(found.spanning) == len(SIDES) * 1100


@pytest.mark.slow
@pytest.mark.parametrize(("name", "keeps_seeds"), [("pp-320-80-14", True), ("q4-j3-l8-p13-d10-w9-girth6", False)])
def test_a_recipes_seeds_give_way_only_to_a_lighter_heaviest_row(name, keeps_seeds):
    source = load_source(name)
    chosen = choose_basis(source, True, Stop())
    seeds = chosen.construction.basis
    assert (chosen.basis is seeds) == keeps_seeds
    assert (heaviest_row(source.code, chosen.basis) < heaviest_row(source.code, seeds)) != keeps_seeds
    # Its certificate holds both the recipe and the basis, and is a valid input again.
    certificate = certify.prove(name, lighten=True)
    assert certify.verify(certificate)
    stop = Stop()
    stop.set()
    assert choose_basis(load_source(certificate.to_json()), True, stop).basis == chosen.basis
