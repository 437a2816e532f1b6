import hashlib
import json

import pytest

from certify import catalog
from certify.algebra import gf2
from certify.codes.basis import canonical_basis
from certify.codes.css import CSSCode
from certify.construction.build import construct
from certify.prover.kinds.css_algebra import algebraic_parts
from certify.verifier import verify_file
from tests.benchmarks.families import shuffled, toric
from tests.construction.test_column_sets import random_recipe
from tests.report.certificates import with_recipe


@pytest.mark.parametrize("source", [catalog.load("pp-320-80-13"), shuffled(toric(6)), CSSCode(3, (), ((0, 1), ()))])
def test_rank_witnesses_are_invertible_and_add_up(source):
    built = None if isinstance(source, CSSCode) else construct(source)
    code, basis = (source, canonical_basis(source)) if built is None else (built.code, built.basis)
    parts = algebraic_parts(code, basis, built)
    assert json.loads(json.dumps(parts)) == parts
    for side in "xz":
        rows, columns = parts["rank"][side]["rows"], parts["rank"][side]["columns"]
        submatrix = [gf2.to_bits(code.stabilizers(side)[row]) & gf2.to_bits(columns) for row in rows]
        assert gf2.rank(submatrix) == len(rows) == len(columns)
    assert len(parts["rank"]["x"]["rows"]) + len(parts["rank"]["z"]["rows"]) + parts["code"]["k"] == code.n


def test_hashes_and_graph_of_a_forest():
    code = CSSCode(3, (), ((0, 1), (1, 2)))
    parts = algebraic_parts(code, canonical_basis(code), None)
    assert parts["code"]["sha256"] == {
        "HX": hashlib.sha256(b"").hexdigest(),
        "HZ": hashlib.sha256(bytes([1, 1, 0, 0, 1, 1])).hexdigest(),
    }
    assert parts["graph"]["x"] == {"row_weights": [], "column_weights": [[0, 3]], "girth": None, "cycle": []}


def test_another_basis_than_the_constructions_is_written_as_rows():
    built = construct(catalog.load("pp-320-80-13"))
    basis = canonical_basis(built.code)
    part = algebraic_parts(built.code, basis, built)["basis"]
    assert (part["form"], part["LX"]) == ("rows", [list(row) for row in basis.lx])


@pytest.mark.parametrize(
    "recipe",
    [
        catalog.load("q4-j3-l8-p13-d10-w9-girth6").to_json(),
        random_recipe(1, 6, 2, 1, 3, 2).to_json(),
        random_recipe(2, 7, 4, 3, 2, 1).to_json(),
        random_recipe(3, 1, 4, 2, 2, 2).to_json(),
        {"P": 5, "E": [[0, 1, 2]], "D": [[0, 1, 2]], "epsilon": [[1, 2, 3]], "delta": [[1, 1, 1]]},
        {key: catalog.load("pp-320-80-13").to_json()[key] for key in "PED"} | {"field": 2},
    ],
)
def test_the_verifier_accepts_each_kind_of_construction(recipe, tmp_path):
    (tmp_path / "cert.json").write_text(json.dumps(with_recipe(recipe, lower=1)))
    verdict = verify_file(tmp_path / "cert.json", jobs=1)
    assert verdict, verdict.reason
