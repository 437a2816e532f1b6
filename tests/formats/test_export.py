"""`certify export` and `certify list`."""

import json

import numpy as np
import pytest
import scipy.io

from certify import catalog
from certify.cli.main import main
from certify.codes.basis import canonical_basis, is_logical, validate_basis
from certify.codes.css import CSSCode
from certify.construction.build import construct
from certify.errors import InputError
from certify.formats.claims import Claims
from certify.formats.load import load_source
from certify.formats.matrices import dense
from certify.formats.writing.export import EXTENSIONS, export
from tests.formats.samples import CHALLENGE, HX, HZ, PAULI, SHOR, array

CODES = {
    "Shor": SHOR,
    "one row": CSSCode(4, ((0, 1, 2, 3),), ((0, 1, 2, 3),)),
    "no logical": CSSCode(2, ((0, 1),), ((0, 1),)),
    "classical": CSSCode(3, (), ((0, 1), (1, 2))),
    "no checks": CSSCode(2, (), ()),
    "one qubit": CSSCode(1, ((0,), (0,)), ()),
    "zero rows, repeated rows and a free qubit": CSSCode(5, ((), (0, 1, 2, 3), (0, 1, 2, 3)), ((0, 1), (), (2, 3))),
}


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("name", CODES)
def test_round_trip(tmp_path, name, extension):
    code, path = CODES[name], tmp_path / f"box{extension}"
    basis = canonical_basis(code)
    assert sorted(export(path, name, code, basis)) == sorted(tmp_path.iterdir())
    for given in (path, tmp_path):
        source = load_source(given)
        # The board's schema allows no empty check.
        checks = (tuple(filter(None, rows)) if extension == ".json" else rows for rows in (code.hx, code.hz))
        assert (source.name, source.code) == ("box", CSSCode(code.n, *checks))
        assert source.basis == (None if extension == ".json" else basis)


def test_an_alist_that_could_not_be_read_back_is_not_written(tmp_path):
    code = CSSCode(4, ((0, 1, 2, 3),) * 2, ((0, 1, 2, 3),) * 2)
    with pytest.raises(InputError, match="valid both ways"):
        export(tmp_path / "code.alist", "code", code, canonical_basis(code))
    assert not list(tmp_path.iterdir())


def test_other_tools_read_the_files(write, tmp_path, capsys):
    for extension in ("mtx", "txt", "csv", "npz"):
        assert main(["export", str(write("shor", PAULI)), "-o", str(tmp_path / f"out.{extension}")]) == 0
    assert capsys.readouterr().out.splitlines()[0] == str(tmp_path / "out_hx.mtx")
    assert np.array_equal(scipy.io.mmread(tmp_path / "out_hx.mtx", spmatrix=False).toarray(), HX)
    assert (tmp_path / "out_hx.mtx").read_text().splitlines()[1].startswith("% "), "QDistRnd needs a comment"
    assert np.array_equal(np.loadtxt(tmp_path / "out_hz.txt"), HZ)
    assert np.array_equal(np.loadtxt(tmp_path / "out_hz.csv", delimiter=","), HZ)
    source = load_source(tmp_path / "out.npz")
    validate_basis(SHOR, source.basis)


def test_a_recipe_exports_the_basis_of_its_construction(tmp_path):
    assert main(["export", "pp-320-80-14", "-o", str(tmp_path / "out.npz")]) == 0
    built = construct(catalog.load("pp-320-80-14"))
    with np.load(tmp_path / "out.npz") as arrays:
        assert list(arrays) == ["HX", "HZ", "LX", "LZ"]
        for key, rows in zip(arrays, (built.code.hx, built.code.hz, built.basis.lx, built.basis.lz), strict=True):
            assert arrays[key].dtype == np.uint8 and np.array_equal(arrays[key], array(rows, 320))


def test_json_states_only_what_its_witnesses_show(write, tmp_path):
    false_claims = {"d": 2, "X": {"value": 2, "confidence": "exact", "witness": [0, 1]}}
    given = write("in.json", CHALLENGE | {"k": 4, "distance": false_claims})
    assert main(["export", str(given), "-o", str(tmp_path / "out.json")]) == 0
    source = load_source(tmp_path / "out.json")
    assert source.claims == Claims(9, 1, 3, 3, 3, exact=False)
    for side, witness in zip("xz", source.witnesses, strict=True):
        assert is_logical(SHOR, canonical_basis(SHOR), side, witness)


def test_json_keeps_the_other_keys_of_the_board(write, tmp_path):
    others = {"name": "Shor's code", "provenance": {"construction": "concatenated"}, "tracks": []}
    assert main(["export", str(write("in.json", CHALLENGE | others)), "-o", str(tmp_path / "out.json")]) == 0
    written = json.loads((tmp_path / "out.json").read_text())
    assert written.keys() == (CHALLENGE | others).keys() and {key: written[key] for key in others} == others


def test_the_credit_for_a_witness_stays_with_it(write, tmp_path):
    credit = {"witness_provenance": {"method": "search"}}
    heavy = {"value": 5, "witness": [0, 1, 2, 3, 6]}
    distance = {"d": 3, "X": CHALLENGE["distance"]["X"] | credit, "Z": heavy | credit}
    entry = write("in.json", CHALLENGE | {"distance": distance})
    assert main(["export", str(entry), "-o", str(tmp_path / "out.json")]) == 0
    written = json.loads((tmp_path / "out.json").read_text())["distance"]
    assert written["X"]["witness_provenance"] == {"method": "search"} and "witness_provenance" not in written["Z"]


def test_a_failed_export_changes_no_file(write, tmp_path, monkeypatch):
    old = write("out_hx.txt", "old")
    monkeypatch.setattr(dense, "MAX_TEXT_BYTES", 50)
    with pytest.raises(InputError, match="too large"):
        export(tmp_path / "out.txt", "shor", SHOR, canonical_basis(SHOR))
    assert list(tmp_path.iterdir()) == [old] and old.read_text() == "old"


def test_refusals(write, tmp_path, capsys):
    given, wrong = str(write("in.json", CHALLENGE)), str(write("l.txt", "110000000"))
    for words, reason in (
        (["-o", "out.pdf"], "end its name with one of .npz"),
        (["-o", given], "is also the input"),
        (["-o", str(tmp_path / "gone" / "out.npz")], "does not exist"),
        (["-o", str(tmp_path / "out.npz"), "--lx", wrong, "--lz", wrong], "L_X"),
    ):
        assert main(["export", given, *words]) == 2
        assert reason in capsys.readouterr().err
    assert len(list(tmp_path.iterdir())) == 2


def test_list(capsys):
    assert main(["list", "--json"]) == 0
    entries = {entry["name"]: entry for entry in map(json.loads, capsys.readouterr().out.splitlines())}
    assert list(entries) == catalog.names()
    assert [entries["pp-448-112-18"][key] for key in ("n", "k", "check_weight")] == [448, 112, 10]
    assert main(["list"]) == 0
    assert set(catalog.names()) <= set(capsys.readouterr().out.split())


def test_a_board_entry_that_is_not_css_keeps_its_credit(write, tmp_path):
    generators = [{"X": [0], "Z": [1, 2]}, {"X": [1], "Z": [0]}]
    given = {"n": 3, "checks": {"S": generators}, "provenance": {"construction": "a graph"}}
    assert main(["export", str(write("in.json", given)), "-o", str(tmp_path / "out.json")]) == 0
    written = json.loads((tmp_path / "out.json").read_text())
    assert {key: written[key] for key in given} == given
