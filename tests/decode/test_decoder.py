from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import scipy.sparse

from certify.algebra.terms import PRODUCT
from certify.algebra.words import to_dense
from certify.codes.css import SIDES
from certify.decode import QuaternaryDecoder
from certify.decode.graph import side_graph, symbol_graph
from certify.decode.kernel import Stopped
from certify.decode.parities import Parities
from certify.decode.restarts import RestartingDecoder
from certify.errors import InputError
from certify.formats.load import load_source
from certify.formats.matrices.arrays import from_object
from certify.native.loader import supported_instruction_sets
from certify.runtime.stop import Stop

CODE = load_source("pp-320-80-14").code
HZ = to_dense(CODE.hz, CODE.n)
OMEGA = np.array([[0, 1], [1, 1]])
RHO = [np.zeros((2, 2), dtype=int), *(np.linalg.matrix_power(OMEGA, power) % 2 for power in range(3))]


def expanded(matrix):
    return np.block([[RHO[entry] for entry in row] for row in matrix])


def random_forest(chance, symbols):
    """Each check joins at most one symbol of the earlier checks to new ones, so no cycle forms."""
    rows, used = [], 0
    while used < symbols - 1:
        row = np.zeros(symbols, dtype=int)
        old = [chance.integers(used)] if used and chance.random() < 0.9 else []
        new = range(used, min(symbols, used + chance.integers(0 if old else 1, 4)))
        row[[*old, *new]] = chance.integers(1, 4, len(old) + len(new))
        rows.append(row)
        used += len(new)
    return chance.permutation(rows)


def posteriors(pcm, rates, syndrome):
    errors = np.array(list(product((0, 1), repeat=len(rates))))
    errors = errors[(errors @ pcm.T % 2 == syndrome).all(axis=1)]
    weights = np.where(errors, rates, 1 - rates).prod(axis=1)
    symbols = errors[:, 0::2] + 2 * errors[:, 1::2]
    return np.array([np.bincount(column, weights, 4) for column in symbols.T]) / weights.sum()


def sample(flip, shots, seed=0):
    errors = (np.random.default_rng(seed).random((shots, CODE.n)) < flip).astype(np.uint8)
    return errors, Parities(CODE.hz, CODE.n)(errors)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("scale", [1, 1e-6])
def test_marginals_on_a_forest_are_the_posteriors(seed, scale):
    chance = np.random.default_rng(seed)
    pcm, rates = expanded(random_forest(chance, 6)), scale * chance.uniform(0.02, 0.7, 12)
    syndrome = pcm @ chance.integers(0, 2, 12) % 2
    expected = posteriors(pcm, rates, syndrome)
    marginals = QuaternaryDecoder(pcm, error_channel=rates).marginals(syndrome)
    assert np.allclose(marginals, expected, rtol=1e-9, atol=1e-14)


@pytest.mark.parametrize("seed", range(12))
def test_the_transform_in_floats_gives_the_posteriors_too(seed):
    chance = np.random.default_rng(seed)
    pcm, rates = expanded(random_forest(chance, 6)), chance.uniform(0.1, 0.7, 12)
    syndrome = pcm @ chance.integers(0, 2, 12) % 2
    decoder = RestartingDecoder(symbol_graph(from_object(pcm).rows, 12), rates, 30, 0)
    result = decoder.kernel.run(replace(decoder.first, precise=False), syndrome[None], marginals=True)
    assert np.allclose(result.marginals[0], posteriors(pcm, rates, syndrome), atol=1e-4)


def test_tiny_posteriors_keep_their_digits():
    pcm, rates = expanded([[1, 2, 0], [0, 3, 1]]), np.full(6, 1e-12)
    expected = posteriors(pcm, rates, [1, 0, 0, 0])
    assert expected.min() < 1e-30
    assert np.allclose(QuaternaryDecoder(pcm, 1e-12).marginals([1, 0, 0, 0]), expected, rtol=1e-9, atol=0)


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("name", ["pp-320-80-14", "q4-j3-l10-p41-d13-w11"])
def test_quaternary_and_binary_syndromes_agree(name, side):
    source = load_source(name)
    code, size = source.code, source.recipe.size
    errors = np.random.default_rng(1).integers(0, 2, (20, code.n), dtype=np.uint8)
    symbols, times = errors[:, 0::2] + 2 * errors[:, 1::2], np.array(PRODUCT)
    binary = errors.astype(int) @ to_dense(code.checks(side), code.n).T % 2
    assert np.array_equal(Parities(code.checks(side), code.n)(errors), binary)

    graph = side_graph(code, side)
    from_graph = np.bitwise_xor.reduceat(times[graph.coefficients, symbols[:, graph.columns]], graph.starts[:-1], 1)
    from_recipe = np.zeros_like(from_graph)
    for i, row in enumerate(source.recipe.checks(side)):
        for block, [(coefficient, shift)] in enumerate(row):
            columns = block * size + (np.arange(size) - shift) % size
            from_recipe[:, i * size : (i + 1) * size] ^= times[coefficient, symbols[:, columns]]
    assert np.array_equal(from_graph, from_recipe)
    assert np.array_equal(from_graph, binary[:, 0::2] + 2 * binary[:, 1::2])


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("p", [0.03, 0.002, 1e-15])
def test_every_error_of_weight_one_or_two_is_corrected(side, p):
    first, second = np.triu_indices(CODE.n)
    errors = np.zeros((len(first), CODE.n), dtype=np.uint8)
    errors[np.arange(len(first)), first] = errors[np.arange(len(first)), second] = 1
    decoder = QuaternaryDecoder.for_code(CODE, side, p, restarts=0)
    found, converged = decoder.decode_batch(Parities(CODE.checks(side), CODE.n)(errors))
    assert len(errors) == 320 + 320 * 319 // 2
    assert converged.all() and np.array_equal(found, errors)


@pytest.mark.parametrize("rate", [1e-3, 1e-5, 1e-9, 1e-30, 1e-300, 0])
def test_very_small_rates(rate):
    errors, syndromes = sample(0.01, 300)
    decoder = QuaternaryDecoder(HZ, rate, restarts=0)
    assert np.array_equal(decoder.decode_batch(syndromes)[0], errors)
    assert np.allclose(decoder.marginals(syndromes[0]).sum(axis=1), 1)


def test_per_qubit_rates_let_it_correct_far_more():
    chance = np.random.default_rng(2)
    erased = chance.random(CODE.n) < 0.15
    errors = ((chance.random((50, CODE.n)) < 0.5) & erased).astype(np.uint8)
    syndromes = errors.astype(int) @ HZ.T % 2
    informed = QuaternaryDecoder(HZ, error_channel=erased / 2).decode_batch(syndromes)[0]
    blind = QuaternaryDecoder(HZ, 0.075, restarts=0).decode_batch(syndromes)[0]
    assert np.array_equal(informed, errors)
    assert (blind != errors).any(axis=1).sum() > 25


def test_a_zero_syndrome_is_not_always_no_error():
    decoder = QuaternaryDecoder(expanded([[1, 1]]), error_channel=[1, 0.1, 0.9, 0.1])
    assert decoder.decode([0, 0]).tolist() == [1, 0, 1, 0]


def test_heavy_columns_and_graphs_without_edges():
    star = np.concatenate([np.ones((32, 1), dtype=int), np.eye(32, dtype=int)], axis=1)
    error = np.eye(66, dtype=int)[0]
    assert np.array_equal(QuaternaryDecoder(expanded(star), 0.01).decode(expanded(star) @ error), error)
    assert QuaternaryDecoder(np.zeros((0, 4)), 0.9).decode([]).tolist() == [1, 1, 1, 1]
    decoder = QuaternaryDecoder(np.zeros((2, 2)), 0.1, max_iter=3, restarts=2)
    assert (decoder.decode([1, 0]).tolist(), decoder.converge, decoder.iter) == ([0, 0], False, 9)


def test_the_flag_says_whether_the_syndrome_matches_and_restarts_help():
    _, syndromes = sample(0.036, 400)
    flags = []
    for restarts in (0, 30):
        found, converged = QuaternaryDecoder(HZ, 0.036, restarts=restarts).decode_batch(syndromes)
        assert np.array_equal(converged, (found.astype(int) @ HZ.T % 2 == syndromes).all(axis=1))
        flags.append(converged)
    assert (flags[1] >= flags[0]).all() and flags[0].sum() < flags[1].sum() < 400


def test_one_at_a_time_equals_a_batch():
    _, syndromes = sample(0.045, 40)
    decoder = QuaternaryDecoder(scipy.sparse.csr_matrix(HZ), error_rate=0.045, restarts=3)
    found, converged = decoder.decode_batch(syndromes.astype(bool))
    assert 0 < converged.sum() < 40
    for syndrome, error, flag in zip(syndromes, found, converged, strict=True):
        assert np.array_equal(decoder.decode(syndrome.tolist()), error) and decoder.converge == flag
    assert not decoder.decode(np.zeros(120)).any() and (decoder.converge, decoder.iter) == (True, 0)
    assert decoder.decode_batch(syndromes[:0])[0].shape == (0, 320)


@pytest.mark.parametrize("precise", [False, True])
def test_every_vector_width_gives_the_same_bits(precise, monkeypatch):
    _, syndromes = sample(0.04, 70)
    decoder = RestartingDecoder(side_graph(CODE, "x"), np.full(CODE.n, 0.04), 20, 0)
    attempt = replace(decoder.first, precise=precise)
    for marginals in (False, True):
        results = []
        for instructions in supported_instruction_sets():
            monkeypatch.setenv("CERTIFY_INSTRUCTIONS", instructions)
            results.append(decoder.kernel.run(attempt, syndromes, marginals=marginals))
        first, *rest = results
        for result in rest:
            assert all(np.array_equal(value, vars(first)[key]) for key, value in vars(result).items())


def test_the_stop_flag():
    decoder = RestartingDecoder(side_graph(CODE, "x"), np.full(CODE.n, 0.3), 10**9, 0)
    with pytest.raises(Stopped):
        decoder.decode(sample(0.3, 1)[1], Stop(1))


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: QuaternaryDecoder.for_code("bb-72-12-6", "x", 0.1), "no quaternary structure: in H_Z, the block"),
        (lambda: QuaternaryDecoder([[1, 1, 0], [0, 1, 1]], 0.1), "no quaternary structure.*2 by 3"),
        (lambda: QuaternaryDecoder(expanded(np.ones((33, 1), dtype=int)), 0.1), "33 checks; the limit is 32"),
        (lambda: QuaternaryDecoder(HZ), "either error_rate or error_channel"),
        (lambda: QuaternaryDecoder(HZ, 1.5), "1.5, which is not a probability"),
        (lambda: QuaternaryDecoder(HZ, np.nan), "not a probability"),
        (lambda: QuaternaryDecoder(HZ, error_channel=[0.1] * 160), "each of the 320 qubits, and has 160"),
        (lambda: QuaternaryDecoder(HZ, 0.1, max_iter=-1), "max_iter must be"),
        (lambda: QuaternaryDecoder(HZ, 0.1, max_iter=2**32), "max_iter must be"),
        (lambda: QuaternaryDecoder.for_code(CODE, "y", 0.1), "side must be"),
        (lambda: QuaternaryDecoder.for_code(CODE, "x", 0.1, noise="pink"), "noise must be"),
        (lambda: QuaternaryDecoder(HZ, 0.1).decode(np.zeros(60)), r"a syndrome of 120 bits.*\(60,\)"),
        (lambda: QuaternaryDecoder(HZ, 0.1).decode_batch(np.zeros(120)), "rows of 120 bits"),
        (lambda: QuaternaryDecoder(HZ, 0.1).decode(np.full(120, 256)), "only 0s and 1s"),
    ],
)
def test_refusals(call, reason):
    with pytest.raises(InputError, match=reason):
        call()


@pytest.mark.parametrize(
    ("name", "value"),
    [("max_iter", 1), ("restarts", 0), ("error_rate", 0.3), ("error_channel", np.linspace(0.001, 0.2, CODE.n))],
)
def test_an_assigned_setting_acts_as_it_does_in_the_constructor(name, value):
    def outcome(decoder):
        return [(decoder.decode(syndrome).tolist(), decoder.iter) for syndrome in syndromes]

    syndromes = (np.random.default_rng(0).random((6, CODE.n)) < 0.06) @ HZ.T % 2
    decoder = QuaternaryDecoder(HZ, 0.05)
    before = outcome(decoder)
    setattr(decoder, name, value)
    options = {name: value} if name.startswith("error") else {"error_rate": 0.05, name: value}
    assert outcome(decoder) == outcome(QuaternaryDecoder(HZ, **options)) != before
    assert np.all(getattr(decoder, name) == value)


def test_no_change_of_a_setting_is_lost_in_silence():
    decoder, rates = QuaternaryDecoder(HZ, 0.05, max_iter=0), np.full(CODE.n, 0.01)
    decoder.update_channel_probs(rates)
    with pytest.raises(InputError, match="not a probability"):
        decoder.error_channel = 2
    with pytest.raises(ValueError, match="read-only"):
        decoder.error_channel[0] = 0.5
    with pytest.warns(UserWarning, match="no setting bp_method"):
        decoder.bp_method = "minimum_sum"
    assert (decoder.max_iter, decoder.channel_probs.tolist()) == (CODE.n, rates.tolist())
