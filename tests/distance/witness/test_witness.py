import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import certify
from certify.algebra import gf2
from certify.algebra.words import to_dense
from certify.codes.basis import canonical_basis, is_logical
from certify.codes.css import SIDES
from certify.codes.reductions import side_problem
from certify.distance.witness.guesses import WitnessSearch
from certify.light_words.logicals import LogicalSampler
from certify.runtime.stop import Stop
from tests.benchmarks.families import css, direct_sum, generalized_bicycle, named, shuffled
from tests.distance.oracles import FOUR_TWO_TWO, HAMMING, STEANE, all_logicals, small_code
from tests.distance.sides import problem_of, symmetry_of


def lightest(code, rounds, generators=(), side="x"):
    basis = canonical_basis(code)
    word = WitnessSearch(side_problem(code, basis, side), generators).run(0, rounds)
    assert is_logical(code, basis, side, word)
    return len(word)


@pytest.mark.parametrize("word", [(), (0, 2, 4, 6), (0, 1), (0, 1, 2, 2), (0, 1, 2, 7), (-1, 0, 1, 2)])
def test_words_that_are_no_logicals(word):
    basis = canonical_basis(STEANE)
    assert is_logical(STEANE, basis, "x", (0, 1, 2))
    assert not is_logical(STEANE, basis, "x", word)


def test_small_codes_agree_with_enumeration():
    for seed in range(200):
        code = small_code(seed)
        basis = canonical_basis(code)
        for side in SIDES:
            logicals = all_logicals(code, side)
            search = WitnessSearch(side_problem(code, basis, side))
            word = search.run(seed, 40)
            assert gf2.to_bits(word) in logicals
            assert len(word) == min(map(int.bit_count, logicals))
            sample = LogicalSampler(code.n, code.checks(side), basis.observables(side)).sample(seed, 5, 6)
            assert {gf2.to_bits(word) for word in sample} <= logicals
            classes = {tuple(len({*word} & {*row}) % 2 for row in basis.observables(side)) for word in sample}
            assert len(classes) == len(sample)


@pytest.mark.parametrize("n", [63, 64, 65, 67, 68, 69, 128, 129, 513])
def test_word_boundaries(n):
    code = shuffled(css(n, HAMMING, HAMMING + [(qubit,) for qubit in range(7, n)]))
    assert [lightest(code, 40, side=side) for side in SIDES] == [3, 3]


def test_the_one_light_class_among_many_logical_qubits():
    assert lightest(direct_sum([STEANE] * 70 + [FOUR_TWO_TWO] + [STEANE] * 70), 10) == 2


def test_far_more_rows_than_qubits():
    assert lightest(css(7, HAMMING, HAMMING * 50), 10) == 3


def test_no_logical_qubit():
    code = css(2, [(0, 1)], [(0, 1)])
    assert WitnessSearch(problem_of(code, "x")).run(0, 40) is None


@pytest.mark.parametrize("name", ["pp-320-80-13", "pp-448-112-18", "bb-288-12-18", "bb-360-12-24"])
def test_known_distances_are_reached(name):
    assert lightest(shuffled(named(name)), 1500) == int(name.split("-")[-1])


def test_symmetry_finds_what_plain_sampling_misses():
    """Both polynomials are multiples of z⁷ + 1, so every seventh qubit of a block makes a word of weight 43."""
    a, b = (0, 21, 17, 143, 60, 263, 101, 171), (0, 119, 5, 40, 93, 254, 130, 228)
    code = shuffled(generalized_bicycle(301, a, b))
    assert lightest(code, 200, symmetry_of(code, None).generators) <= 43 < lightest(code, 200)


def test_runs_depend_on_their_arguments_alone():
    code = named("pp-320-80-14")
    search = WitnessSearch(problem_of(code, "z"), symmetry_of(code, None).generators)
    words = [search.run(seed, 40) for seed in range(6)]
    assert len(set(words)) > 1
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda seed: search.run(seed, 40), range(6))) == words


def test_stop_ends_an_endless_run():
    code = named("bb-144-12-12")
    basis = canonical_basis(code)
    search = WitnessSearch(side_problem(code, basis, "x"))
    stop = Stop()
    threading.Timer(0.2, setattr, (stop, "value", 1)).start()
    word = search.run(0, 10**15, stop)
    assert word is None or is_logical(code, basis, "x", word)
    assert search.run(0, 10**15, stop) is None


def test_a_far_target_is_refuted_before_the_search_grows():
    """The code with a word of weight 43 that only its symmetry shows."""
    a, b = (0, 21, 17, 143, 60, 263, 101, 171), (0, 119, 5, 40, 93, 254, 130, 228)
    code = generalized_bicycle(301, a, b)
    basis = canonical_basis(code)
    certificate = certify.prove(
        code, basis=[to_dense(rows, code.n) for rows in (basis.lx, basis.lz)], at_least=44, jobs=1
    )
    assert certificate.distance.upper <= 43
    assert certificate.to_json()["notes"]["nodes"]["x"] < 1e5
