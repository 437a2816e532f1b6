import json
from importlib.resources import files
from pathlib import Path

import pytest

import certify
from certify import catalog
from certify.codes.basis import validate_basis
from certify.construction.build import construct
from certify.errors import InputError
from certify.formats.load import load_source
from certify.prover.kinds.css_algebra import algebraic_parts
from certify.verifier import read_certificate
from tests.catalog.published import HASHES, REPOSITORY, TABLE


def parts_of(name):
    built = construct(catalog.load(name))
    validate_basis(built.code, built.basis)
    assert built.remarks == ()
    return algebraic_parts(built.code, built.basis, built)


@pytest.mark.parametrize("name", TABLE)
def test_every_cell_of_the_papers_table_but_the_distance(name):
    n, k, rank, exponent, weights = TABLE[name]
    parts = parts_of(name)
    size = parts["construction"]["recipe"]["P"]
    assert (parts["code"]["n"], parts["code"]["k"], parts["code"]["sha256"]) == (n, k, HASHES[name])
    assert parts["construction"]["cofactors"]["g"] == [[1, exponent]]
    assert parts["construction"]["recipe"]["M"] is not None
    assert parts["basis"]["form"] == "seeds"
    assert parts["basis"]["overlaps"] == [[1, k]]
    for side in "xz":
        assert parts["construction"]["symbol_graph"][side]["girth"] == 6
        assert parts["graph"][side]["girth"] == 4
        assert parts["graph"][side]["column_weights"] == [[3, 4 * size], [4, 12 * size]]
        assert parts["graph"][side]["row_weights"] == [[10, 6 * size]]
        assert len(parts["rank"][side]["rows"]) == len(parts["rank"][side]["columns"]) == rank
        assert parts["basis"]["weights"][side] == weights


@pytest.mark.parametrize("name", REPOSITORY)
def test_the_authors_other_instances(name):
    n, k, g, check_weight, symbol_girth, girth = REPOSITORY[name]
    parts = parts_of(name)
    assert (parts["code"]["n"], parts["code"]["k"], parts["code"]["sha256"]) == (n, k, HASHES[name])
    assert parts["construction"]["cofactors"]["g"] == g
    assert max(graph["row_weights"][-1][0] for graph in parts["graph"].values()) == check_weight
    assert min(graph["girth"] for graph in parts["construction"]["symbol_graph"].values()) == symbol_girth
    assert min(graph["girth"] for graph in parts["graph"].values()) == girth


@pytest.mark.parametrize(("n", "k"), [(72, 12), (90, 8), (108, 8), (144, 12), (288, 12), (360, 12), (756, 16)])
def test_bicycle_codes(n, k):
    (name,) = [name for name in catalog.names() if name.startswith(f"bb-{n}-{k}")]
    code = catalog.load(name)
    assert (code.n, code.k) == (n, k)
    assert {len(row) for row in code.hx + code.hz} == {6}


def test_entries_hold_a_definition_and_a_description_only():
    allowed = {"description", "bicycle", "P", "field", "E", "D", "epsilon", "delta", "HX", "HZ", "M", "A", "B", "I"}
    for name in catalog.names():
        assert set(json.loads((files(catalog) / "entries" / f"{name}.json").read_bytes())) <= allowed
        assert catalog.describe(name)


def test_names_are_ordered_by_the_value_of_their_numbers():
    assert [name for name in catalog.names() if name in TABLE] == list(TABLE)


@pytest.mark.parametrize(("name", "hint"), [("pp-448-112-19", "mean pp-448-112-18"), ("../x", "certify list")])
def test_an_unknown_name_gets_a_hint(name, hint):
    with pytest.raises(InputError, match=hint):
        catalog.load(name)


def test_every_listed_distance_is_proved_somewhere():
    """By a stored certificate of that very code, by the tests of the published instances, or here."""
    stored = {}
    for path in (Path(__file__).parents[2] / "certificates").rglob("*.json"):
        if path.stem.startswith(tuple(catalog.names())):
            document = read_certificate(path)
            ends = [min(side[end] for side in document["distance"].values()) for end in ("lower", "upper")]
            stored[str(document["code"]["HX"]), str(document["code"]["HZ"])] = certify.Interval(*ends)
    assert list(catalog.listed_distances()) == catalog.names()
    for name, d in catalog.listed_distances().items():
        if name in REPOSITORY:
            assert f"-d{d}-" in name
            continue
        code = load_source(name).code
        proved = stored.get((json.dumps(code.hx), json.dumps(code.hz))) or certify.prove(name, time_limit=20).distance
        assert (proved.lower, proved.upper) == (d, d), name
