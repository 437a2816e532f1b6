"""A basis that comes with a `qldpc` object, or in a stabilizer code's certificate, is kept."""

import numpy as np
import pytest

import certify
from certify.codes.css import LogicalBasis
from certify.codes.pauli import swap_parts
from certify.errors import InputError
from certify.formats import qldpc_objects
from certify.formats.load import load_source
from certify.formats.source import Source
from tests.codes.families import FIVE_QUBIT, paulis
from tests.formats.samples import HX, HZ

HEAVY = LogicalBasis(paulis("XXXXX"), paulis("ZZZZZ"))


def rows(matrix):
    return [np.flatnonzero(np.asarray(row)).tolist() for row in matrix]


@pytest.fixture
def shor():
    from qldpc import codes

    return codes.CSSCode(HX.astype(int), HZ.astype(int))


def test_the_rows_of_a_css_certificate_are_the_objects():
    from qldpc import codes

    code = codes.ToricCode(4)
    basis = certify.prove(code).to_json()["basis"]
    assert basis["LX"] + list(map(list, swap_parts(16, map(tuple, basis["LZ"])))) == rows(code.get_logical_ops())


def test_the_rows_of_a_stabilizer_certificate_are_the_objects():
    from qldpc import codes

    code = codes.FiveQubitCode()
    certificate = certify.prove(code)
    basis = certificate.to_json()["basis"]
    assert basis["LX"] + basis["LZ"] == rows(code.get_logical_ops()) and certify.verify(certificate)


def test_logicals_that_fail_or_are_not_canonical_give_a_note(shor):
    def fail():
        raise TypeError("out of order")

    good = shor.get_logical_ops()
    for answer, reason in (
        (fail, "raised TypeError: out of order"),
        (lambda: good[:0], "a complete basis has 1 pairs"),
        (lambda: good[::-1], "not X operators paired with Z operators"),
        (lambda: good * 0, "not canonical"),
    ):
        shor.get_logical_ops = answer
        source = load_source(shor)
        assert source.basis is None and reason in source.notes[-1]


def test_a_long_code_is_not_made_to_find_its_logicals(shor, monkeypatch):
    monkeypatch.setattr(qldpc_objects, "MOST_QUBITS_FOR_NEW_LOGICALS", 8)
    source = load_source(shor)
    assert source.basis is None and "call its get_logical_ops() first" in source.notes[-1]
    shor.get_logical_ops()
    assert load_source(shor).basis is not None


@pytest.mark.parametrize("version", [3, 4])
def test_a_stabilizer_certificate_keeps_its_basis(version):
    document = certify.prove(Source("five", FIVE_QUBIT, basis=HEAVY)).to_json()
    document |= {"version": 4, "claims": []} if version == 4 else {}
    assert load_source(document).basis == HEAVY
    assert certify.prove(document).to_json()["basis"] == document["basis"]
    assert certify.prove(document, lighten=True).to_json()["basis"] != document["basis"]
    for broken in (None, {"LX": [[0]], "LZ": [[5]]}):
        source = load_source(document | {"basis": broken})
        assert source.basis is None and "were not used as the basis" in source.notes[-1]


@pytest.mark.parametrize(
    ("lx", "lz", "reason"),
    [
        (["XIIII"], ["ZZZZZ"], "row 0 of L_X is no logical operator: it anticommutes with stabilizer 3"),
        (["XXXXX"], [], "L_X has 1 rows and L_Z has 0"),
        (["XXXXX"], ["XXXXX"], "row 0 of L_X and row 0 of L_Z commute"),
    ],
)
def test_a_faulty_basis_of_pauli_operators_is_named(lx, lz, reason):
    with pytest.raises(InputError, match=f"five: .*{reason}"):
        certify.prove(Source("five", FIVE_QUBIT, basis=LogicalBasis(paulis(*lx), paulis(*lz))))
