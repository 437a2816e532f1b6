import pytest

import certify
from certify.codes.basis import validate_basis
from tests.families.examples import FOLDER, LIFTED_PRODUCTS, NAMES, definition, published

QUICK = ["bicycle-144-12-12", "halved-148-39-12", "lp-f2-320-64-10", "lp-f4-476-56-12", "reversing-256-64-12"]


@pytest.mark.parametrize("name", NAMES)
def test_each_file_has_its_published_size_and_is_read_whole(name, caplog):
    code = certify.read_code(FOLDER / f"{name}.json")
    assert [code.n, code.k] == published(name)[:2]
    assert caplog.messages == []


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] * (name not in QUICK)) for name in NAMES if published(name)[2:]],
)
def test_each_has_its_published_distance(certified, name):
    assert certified(FOLDER / f"{name}.json", jobs=1 if name in QUICK else None).distance == published(name)[2]


@pytest.mark.parametrize("name", LIFTED_PRODUCTS)
def test_a_lifted_product_has_its_published_weights(name):
    code = certify.read_code(definition(name))
    validate_basis(code, code.basis)
    weights = [max(map(len, x + z)) for x, z in ((code.hx, code.hz), (code.basis.lx, code.basis.lz))]
    assert tuple(weights) == LIFTED_PRODUCTS[name]


@pytest.mark.parametrize("as_object", [False, True])
def test_the_certificate_holds_the_basis_of_cofactors(as_object):
    code = certify.read_code(definition("lp-f2-320-64-10")) if as_object else FOLDER / "lp-f2-320-64-10.json"
    assert certify.verify(certify.prove(code, jobs=1), code=code, expect=["[[320,64,10]]", "basis=10"], strict=True)


def test_a_lifted_product_over_f4_can_be_decoded(command):
    status, (result,), _ = command("simulate", FOLDER / "lp-f4-400-16-20.json", "-p", 0.01, "--shots", 16, "--json")
    assert (status, result["shots"], result["successes"]) == (0, 16, 16)


def test_the_binary_rows_of_a_reversing_code_are_those_named():
    weights = {}
    for rows in ("raw", "balanced", [[0, 2], [1, 2], [1, 2]]):
        code = certify.read_code(definition("reversing-1024-256-24") | {"rows": rows})
        weights[str(rows)] = max(map(len, code.hx + code.hz))
    assert weights == {"raw": 12, "balanced": 11, "[[0, 2], [1, 2], [1, 2]]": 11}
