import random

import pytest

from certify import catalog
from certify.algebra import gf2
from certify.codes import basis as basis_module
from certify.codes.basis import canonical_basis, validate_basis
from certify.codes.css import CSSCode, LogicalBasis
from certify.errors import InputError
from tests.benchmarks.families import random_hypergraph_product, shuffled, surface, toric


def random_code(seed):
    generator = random.Random(seed)
    n = generator.randint(1, 24)
    hx = [generator.getrandbits(n) & generator.getrandbits(n) for _ in range(generator.randrange(n))]
    kernel = gf2.kernel(hx, n)
    hz = [generator.choice(kernel) ^ generator.choice(kernel) for _ in range(generator.randrange(n))]
    return CSSCode(n, tuple(map(gf2.to_word, hx)), tuple(map(gf2.to_word, hz)))


def test_random_codes_get_complete_canonical_bases():
    for code in map(random_code, range(300)):
        basis = canonical_basis(code)
        hx, hz, lx, lz = ([gf2.to_bits(row) for row in rows] for rows in (code.hx, code.hz, basis.lx, basis.lz))
        assert len(lx) == len(lz) == code.n - gf2.rank(hx) - gf2.rank(hz)
        assert not any(gf2.dot(h, row) for checks, rows in ((hz, lx), (hx, lz)) for h in checks for row in rows)
        assert all((x & z).bit_count() == (i == j) for i, x in enumerate(lx) for j, z in enumerate(lz))
        validate_basis(code, basis)


@pytest.mark.parametrize(
    ("code", "k", "heaviest"),
    [(surface(21), 1, 42), (toric(20), 2, 40), (random_hypergraph_product(40), 148, 40)],
    ids=str,
)
def test_bases_stay_sparse_when_qubits_are_shuffled(code, k, heaviest):
    code = shuffled(code)
    basis = canonical_basis(code)
    validate_basis(code, basis)
    assert basis.k == k
    assert sum(map(len, basis.lx + basis.lz)) <= 2 * k * heaviest


def test_more_logical_qubits_than_one_batch():
    rows = tuple(tuple(range(start, start + 4)) for start in range(0, 8400, 4))
    code = CSSCode(8400, rows, rows)
    basis = canonical_basis(code)
    validate_basis(code, basis)
    with pytest.raises(InputError, match="row 4198 of L_X and row 4198 of L_Z commute"):
        validate_basis(code, LogicalBasis(basis.lx, (*basis.lz[:-2], basis.lz[-1], basis.lz[-2])))


def test_a_basis_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(basis_module, "MAX_ONES", 50)
    with pytest.raises(InputError, match="limit of 50"):
        canonical_basis(catalog.load("bb-72-12-6"))


@pytest.mark.parametrize(
    ("lx", "lz", "message"),
    [
        (((0, 1), (0, 2)), ((0, 1), (0, 2)), "row 0 of L_X and row 0 of L_Z commute"),
        (((0, 1), (0, 2)), ((0, 2), (1, 2)), "row 0 of L_X and row 1 of L_Z anticommute"),
        (((0, 1),), ((0, 2),), "k = 2"),
        (((0, 1), (0, 2)), ((0, 2),), "L_Z has 1"),
        (((0, 1), (0,)), ((0, 2), (0, 1)), "row 1 of L_X is no logical operator"),
        (((0, 1), (0, 2)), ((0, 4), (0, 1)), "row 0 of L_Z must list distinct qubits"),
    ],
)
def test_a_faulty_basis_is_named(lx, lz, message):
    with pytest.raises(InputError, match=message):
        validate_basis(CSSCode(4, ((0, 1, 2, 3),), ((0, 1, 2, 3),)), LogicalBasis(lx, lz))
