import json

import pytest

from certify import catalog
from certify.cli.main import main
from certify.discover.family import load_family
from certify.discover.folder import open_folder
from certify.errors import InputError

PAPER = load_family("pp-448-112-18")
M = json.loads(json.dumps(PAPER.partitions))
COEFFICIENTS = {key: catalog.load("pp-448-112-18").to_json()[key] for key in ("epsilon", "delta")}


def refusal(capsys, folder, *options):
    assert main(["discover", "-P", "17", "--distance", "14", "-o", str(folder), *options]) == 2
    return capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-P 7", "girth 6 needs at least L = 8"),
        ("-P 257", "the limit is 256"),
        ("--distance 99999999999999999999", "supports 1 to 256"),
        ("-J 4", "this family has J = 3 and L = 8"),
        ("--family random -L 9", "L is 9"),
        ("--family random -J 4 -L 8", "above 2J = 8"),
        ("--family random -J 6", "J is 6"),
        ("--family bb-72-12-6", "a family needs an array M"),
        ("--family f2-multicpm-j3-l8-p128-d22-w9", "over F4"),
        ("--family pp-448-112-81", "did you mean pp-448-112-18"),
        ("--max-check-weight 9", "checks of weight 10"),
        ("--max-check-weight 8 --vary-coefficients", "heavier than L = 8"),
        ("--max-basis-weight 13", "no basis of weight 13"),
    ],
)
def test_bad_options_are_refused_before_anything_is_written(capsys, tmp_path, options, cause):
    assert cause in refusal(capsys, tmp_path / "out", *options.split())
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_gives_m_with_or_without_coefficients(tmp_path, encoding):
    path = tmp_path / "family.json"
    path.write_text(json.dumps({"M": M}), encoding)
    assert (load_family(path).partitions, load_family(path).coefficients) == (PAPER.partitions, None)
    path.write_text(json.dumps({"M": M} | COEFFICIENTS), encoding)
    assert load_family(path) == PAPER


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"M": [M[0], M[1], [M[2][0], M[2][1], [[0, 1], [0, 2], [4, 5], [6, 7]]]]}, r"M\[2\]\[2\] is no partition"),
        ({"M": [row[:2] for row in M]}, "3 × 3 array"),
        ({"M": M, "epsilon": COEFFICIENTS["epsilon"]}, "epsilon alone"),
        ({"M": M, "epsilon": COEFFICIENTS["epsilon"], "delta": [[1] * 8] * 3}, "breaks the coefficient condition"),
    ],
)
def test_a_bad_family_names_its_fault(document, cause):
    with pytest.raises(InputError, match=cause):
        load_family(document)


def test_an_array_that_forces_four_cycles_is_refused(capsys, tmp_path):
    (tmp_path / "m.json").write_text(json.dumps({"M": [[M[0][0]] * 3] * 3}))
    assert "has a 4-cycle" in refusal(capsys, tmp_path, "--family", str(tmp_path / "m.json"))


@pytest.mark.parametrize("text", ["{", "[]", '{"front": [{"n": 1}]}', '{"front": 3}'])
def test_a_foreign_front_file_is_left_alone(capsys, tmp_path, text):
    (tmp_path / "front.json").write_text(text)
    assert "front.json is damaged" in refusal(capsys, tmp_path)
    assert (tmp_path / "front.json").read_text() == text


def test_a_file_is_no_folder(capsys, tmp_path):
    (tmp_path / "out").write_text("mine")
    assert "it is a file" in refusal(capsys, tmp_path / "out")


def test_two_searches_cannot_share_a_folder_at_once(capsys, tmp_path):
    with open_folder(tmp_path):
        assert "another search is running" in refusal(capsys, tmp_path)
