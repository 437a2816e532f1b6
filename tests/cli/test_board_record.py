"""`certify export --board-record`."""

import hashlib
import json
import shlex
from pathlib import Path

import pytest

from certify.formal.toolchain import LEAN_VERSION
from tests.verifier import builder, codes, kinds, problems
from tests.verifier.forgeries import INTERVAL, PIECES

COMMIT = "0123456789abcdef" * 2 + "01234567"
FORMAL = ["--formal", "--repo", "github.com/example/codes", "--commit", COMMIT]


@pytest.fixture
def record(command):
    """The exit status, and the record or else the messages."""

    def export(document, *words):
        if document is not None:
            Path("cert.json").write_text(builder.dumps(document))
        status, _, messages = command("export", "cert.json", "--board-record", "-o", "slug.json", *words)
        assert Path("slug.json").exists() == (status == 0)
        return status, json.loads(Path("slug.json").read_text()) if status == 0 else messages

    return export


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def test_the_heavier_side_of_an_exact_record_is_proved_to_d(record):
    document = codes.lopsided()
    _, written = record(document)
    assert (written["d"], written["d_exact"], written["d_lower"]) == (2, True, 2)
    assert written["sides"] == {
        "X": {"value": 3, "exact": True, "proved_min": 2, "witness": document["distance"]["x"]["witness"]},
        "Z": {"value": 2, "exact": True, "proved_min": 2, "witness": document["distance"]["z"]["witness"]},
    }
    assert written["verification"].keys() == {"level", "checks_sha256"}
    assert written["verification"]["level"] == "solver"


def test_an_interval_is_a_partial_record(record):
    _, written = record(INTERVAL())
    assert (written["d"], written["d_exact"], written["d_lower"]) == (7, False, 3)
    assert [(side["exact"], side["proved_min"]) for side in written["sides"].values()] == [(False, 3)] * 2


def test_the_hash_ignores_the_order_of_rows_and_empty_ones(record):
    document = builder.certificate(7, [*codes.HAMMING[::-1], []], codes.HAMMING)
    for side in "xz":
        builder.set_search(document, side, builder.set_witness(document, side))
    rows = "[[0,2,4,6],[1,2,5,6],[3,4,5,6]]"
    assert record(document)[1]["verification"]["checks_sha256"] == sha256(f'{{"X":{rows},"Z":{rows}}}')


def test_an_entry_that_is_not_css_has_the_side_p(record, command):
    generators = [{"X": [3, 0], "Z": [1, 2]}, {"X": [1, 4], "Z": [2, 3]}, {"X": [0, 2], "Z": [3, 4]}]
    generators.append({"X": [1, 3], "Z": [0, 4]})
    Path("entry.json").write_text(json.dumps({"code_type": "stabilizer", "n": 5, "checks": {"S": generators}}))
    assert command("prove", "entry.json", "-o", "cert.json")[0] == 0
    _, written = record(None)
    assert written["sides"] == {"P": {"value": 3, "exact": True, "proved_min": 3}}
    canonical = '{"S":[[[0,2],[3,4]],[[0,3],[1,2]],[[1,3],[0,4]],[[1,4],[2,3]]]}'
    assert written["verification"]["checks_sha256"] == sha256(canonical)


def only_a_witness():
    return problems.proved(problems.stabilizer(5, problems.paulis(*kinds.FIVE_QUBIT)), lower=1)


@pytest.mark.parametrize(
    ("make", "words", "status", "message"),
    [
        (lambda: PIECES() | {"log": {"x": [], "z": []}}, [], 1, "no record was written"),
        (kinds.hamming, [], 2, "CSS and stabilizer codes"),
        (kinds.bacon_shor, [], 2, "CSS and stabilizer codes"),
        (kinds.two_lines, [], 2, "CSS and stabilizer codes"),
        (codes.no_logicals, [], 2, "no distance"),
        (only_a_witness, [], 2, "only d >= 1"),
        (lambda: codes.steane() | {"format": "other"}, [], 2, "run `certify prove` first"),
        (codes.steane, ["--formal"], 2, "needs --repo URL and --commit HASH"),
        (codes.steane, FORMAL[:3], 2, "needs --repo URL and --commit HASH"),
        (codes.steane, FORMAL[1:], 2, "add --formal"),
        (codes.steane, [*FORMAL[:-1], "main"], 2, "all 40 digits"),
        (codes.steane, [*FORMAL, "--repo", "my codes"], 2, "an address"),
    ],
)
def test_no_record_is_written_without_grounds(record, make, words, status, message):
    found, messages = record(make(), *words)
    assert found == status
    assert message in messages


def test_without_lean_no_formal_record_is_written(record, monkeypatch, tmp_path):
    for name in ("PATH", "ELAN_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    status, messages = record(codes.steane(), *FORMAL)
    assert (status, "needs Lean" in messages) == (2, True)


def test_the_board_s_entry_is_not_replaced_by_its_record(command):
    """Both are called SLUG.json."""
    assert command("export", "bb-72-12-6", "-o", "72-12-6.json")[0] == 0
    Path("cert.json").write_text(builder.dumps(codes.steane()))
    assert command("export", "cert.json", "--board-record", "-o", "72-12-6.json")[0] == 2
    assert "checks" in json.loads(Path("72-12-6.json").read_text())


@pytest.mark.formal
@pytest.mark.parametrize("make", [codes.steane, INTERVAL])
def test_a_formal_record_names_a_command_that_checks_it_again(record, command, make):
    verification = record(make(), *FORMAL)[1]["verification"]
    assert (verification["level"], LEAN_VERSION in verification["checker"]) == ("formal", True)
    assert len(verification["note"]) <= 500
    replay = verification["replay"]
    assert (replay["repo"], replay["commit"], replay["theorem"]) == (FORMAL[2], COMMIT, "Certify.check_sound")
    _, *words = shlex.split(replay["build"].rpartition("&&")[2])
    assert "--formal" in words
    assert command(*words)[0] == 0
    Path("cert.json").write_text(builder.dumps(codes.toric()))
    assert command(*words)[0] == 1
